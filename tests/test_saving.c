/* Saved forces. */
#define _POSIX_C_SOURCE 200809L
#include "core/archive.h"

#include "shell.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    size_t size;
    unsigned char *data;
} bytes;

static bytes bytes_of(const gsf_force *force)
{
    bytes b;
    assert_ok(gsf_force_to_bytes(force, 0, NULL, &b.size, &error));
    free_after_test(b.data = malloc(b.size + 1), free);
    assert_ok(gsf_force_to_bytes(force, b.size, b.data, &b.size, &error));
    return b;
}

static bytes small_force(void)
{
    return bytes_of(test_force(test_orbit(0.5, 30, 0.01, 1), test_options(0.1)));
}

static void assert_same_bits(const void *u, const void *v, size_t size)
{
    ck_assert(memcmp(u, v, size) == 0);
}

START_TEST(a_loaded_force_is_the_same_to_the_bit)
{
    gsf_options *options = test_options(1e-2);
    assert_ok(gsf_options_set_gauge(options, GSF_GAUGE_IRG, &error));
    const gsf_force *force =
        test_force(test_orbit(0.9, 20, _i ? 0.05 : 0, _i == 2 ? -0.6 : 1), options);
    const bytes saved = bytes_of(force);
    gsf_force *loaded;
    assert_ok(gsf_force_from_bytes(saved.size, saved.data, &loaded, &error));
    for (int part = GSF_FORCE_TOTAL; part <= GSF_FORCE_B + 1; part++) {
        gsf_vector v[2];
        for (int i = 0; i < 2; i++)
            assert_ok(
                part <= GSF_FORCE_B
                    ? gsf_force_evaluate(i ? loaded : force, part, 1, 2, &v[i], &error)
                    : gsf_force_lmode(i ? loaded : force, GSF_SIDE_UP, 5, 1, 2, &v[i], &error));
        assert_same_bits(&v[0], &v[1], sizeof *v);
    }
    ck_assert(gsf_force_settings(loaded)->gauge == GSF_GAUGE_IRG &&
              gsf_force_settings(loaded)->tolerance == 1e-2);
    ck_assert(orbit_value(gsf_force_orbit(loaded), GSF_ORBIT_A) == 0.9);
    assert_same_bits(bytes_of(loaded).data, saved.data, saved.size);
    gsf_force_free(loaded);
    gsf_scalar_force *other;
    assert_status(gsf_scalar_force_from_bytes(saved.size, saved.data, &other, &error),
                  GSF_BAD_DATA);
    assert_message("gravitational");
}
END_TEST

START_TEST(a_model_is_no_force)
{
    gsf_force *force;
    assert_status(gsf_force_load(SOURCE_DIRECTORY "/tests/data/model-1.model", &force, &error),
                  GSF_BAD_DATA);
    assert_message("is a model");
}
END_TEST

/* Every later release must read this file. It holds (0.5, 30, 0.01, 1) to 0.1, with lmax = 9. */
START_TEST(format_1_stays_readable)
{
    gsf_force *force;
    assert_ok(gsf_force_load(SOURCE_DIRECTORY "/tests/data/force-1.gsf", &force, &error));
    const gsf_force *fresh = test_force(test_orbit(0.5, 30, 0.01, 1), test_options(1e-5));
    for (int c = 0; c < 4; c++) {
        const gsf_estimate truth = force_part(fresh, GSF_FORCE_TOTAL, 1).lower[c];
        assert_estimate(force_part(force, GSF_FORCE_TOTAL, 1).lower[c], truth.value, 0.1,
                        truth.error);
    }
    ck_assert(gsf_force_lmax(force) == 9 && gsf_force_settings(force)->tolerance == 0.1);
    gsf_force_free(force);
}
END_TEST

static void assert_refused(bytes b, const char *words)
{
    gsf_force *force;
    assert_status(gsf_force_from_bytes(b.size, b.data, &force, &error), GSF_BAD_DATA);
    assert_message(words);
    ck_assert_ptr_null(force);
}

START_TEST(what_is_wrong_with_the_data_is_named)
{
    const bytes b = small_force();
    assert_refused((bytes){0, b.data}, "is empty");
    for (size_t size = 1; size < b.size; size += 1 + size / 8)
        assert_refused((bytes){size, b.data}, "cut short");
    assert_refused((bytes){b.size + 1, b.data}, "goes on after its end");
    for (size_t at = ARCHIVE_HEAD; at < b.size; at += 1 + at / 8) {
        b.data[at] ^= 4;
        assert_refused(b, "checksum");
        b.data[at] ^= 4;
    }
    b.data[8] = 2;
    assert_refused(b, "has format 2");
    b.data[4] = '\n';
    assert_refused(b, "not saved by libgsf");
}
END_TEST

/* With the checksum mended, any bytes give a force or a reason. The sanitizers watch this too. */
START_TEST(fuzz)
{
    const bytes good = small_force();
    int accepted = 0;
    seed(_i);
    for (int round = 0; round < 300; round++) {
        const size_t size =
            pick(0, 9) ? good.size : (size_t)pick(ARCHIVE_HEAD + ARCHIVE_TAIL, (int)good.size);
        unsigned char *data = memcpy(malloc(size), good.data, size);
        for (int edits = pick(1, 3); edits > 0; edits--) {
            const size_t at = pick(0, pick(0, 2) ? 200 : (int)size) % size;
            data[at] = (unsigned char)(pick(0, 1) ? pick(0, 255) : data[at] + pick(-2, 2));
        }
        gsf__archive_seal(data, size);
        gsf_force *force;
        gsf_vector a = {0};
        const gsf_status status = gsf_force_from_bytes(size, data, &force, &error);
        free(data);
        if (has_result(status))
            assert_ok(gsf_force_lmode(force, GSF_SIDE_UP, gsf_force_lmax(force), 1, 2, &a, &error));
        ck_assert(has_result(status) ? !isnan(a.lower[1].value) : status == GSF_BAD_DATA);
        accepted += has_result(status);
        gsf_force_free(force);
    }
    ck_assert(accepted > 30 && accepted < 270);
}
END_TEST

START_TEST(the_command_line_saves_and_loads)
{
    shell(0, "for field in gravitational scalar; do"
             " gsf-calc force --field $field --p 20 --e 0.1 --tol 1e-3 --basis spherical --save f "
             ">made &&"
             " gsf-calc force --field $field --load f | cmp - made || exit; done");
    shell(1, "gsf-calc force --p 20 --lmax 9 --save f >made; gsf-calc force --load f >loaded; "
             "s=$?; cmp made loaded && exit $s");
    assert_output("of the saved force is above its tolerance");
    shell(2, "gsf-calc force --load f --p 10");
    assert_output("--load excludes --p");
    shell(2, "gsf-calc force --load absent");
    assert_output("No such file");
    shell(2, "gsf-calc force --load /dev/zero");
    assert_output("not saved by libgsf");
    shell(2, "gsf-calc force --p 10 --e 0.7 --x 0.5 --save absent/f");
    assert_output("cannot write absent/f");
    shell(2, "gsf-calc force --p 10 --save .");
    assert_output("not a regular file");
}
END_TEST

/* The result is still printed, the old file stays, and a link stays a link. */
START_TEST(a_failed_write_loses_nothing)
{
    shell(3, "echo old >f; ln -s f link; (ulimit -f 2; gsf-calc force --p 20 --save link)");
    assert_output("ar_reconstructed");
    assert_output("cannot write link");
    shell(0, "test $(cat f) = old && test $(ls | wc -l) = 2 && gsf-calc force --p 20 --save link "
             "&& test -L link && gsf-calc force --load f");
}
END_TEST

static gsf_status save_as(const char *name)
{
    const gsf_force *force = test_force(test_orbit(0, 20, 0, 1), test_options(0.1));
    return gsf_force_save(force, scratch_file(name), &error);
}

START_TEST(a_read_only_file_stays)
{
    shell(2, "echo old >f; chmod 444 f; ln -s f link; gsf-calc force --p 20 --save link");
    assert_output("read-only");
    assert_status(save_as("f"), GSF_FILE_ERROR);
    assert_status(save_as("link"), GSF_FILE_ERROR);
    shell(0, "test $(cat f) = old && test $(ls | wc -l) = 2 && chmod u+w f");
}
END_TEST

START_TEST(a_link_to_nothing_is_followed)
{
    shell(0, "mkdir d e; ln -s ../e/f d/near; ln -s \"$PWD/d/near\" far; ln -s loop loop;"
             "ln -s absent/f lost; gsf-calc force --p 20 --save far && test -L far -a -L d/near &&"
             "gsf-calc force --load e/f");
    shell(2, "gsf-calc force --p 20 --save lost");
    shell(2, "gsf-calc force --p 20 --save loop");
    assert_status(save_as("lost"), GSF_FILE_ERROR);
    assert_status(save_as("loop"), GSF_FILE_ERROR);
    shell(0, "test -L lost -a -L loop");
}
END_TEST

START_TEST(an_interrupted_run_replaces_no_file)
{
    shell(0, "gsf-calc force --p 20 --save f && cp f good");
    interrupt(SIGINT, "grep -qs 'error [0-9]' log",
              "gsf-calc force --p 20 --e 0.2 --tol 1e-15 --lmax 200 --progress --save f "
              ">out 2>log");
    shell(0, "cmp f good && cat log");
    assert_output("the unfinished force is in f.unfinished");
    shell(1, "gsf-calc force --load f.unfinished --phase 0");
}
END_TEST

static int directories_synced;

/* Takes the place of the system's in this program, whose files need not last. */
int fsync(int fd)
{
    struct stat info;
    directories_synced += fstat(fd, &info) == 0 && S_ISDIR(info.st_mode);
    return 0;
}

START_TEST(the_directory_is_synced)
{
    directories_synced = 0;
    assert_ok(save_as("f"));
    ck_assert_int_eq(directories_synced, 1);
}
END_TEST

SUITE(saving)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, a_loaded_force_is_the_same_to_the_bit, 0, 2);
    tcase_add_loop_test(slow_case(suite), a_loaded_force_is_the_same_to_the_bit, 2, 3);
    tcase_add_test(quick, format_1_stays_readable);
    tcase_add_test(quick, a_model_is_no_force);
    tcase_add_test(quick, what_is_wrong_with_the_data_is_named);
    tcase_add_loop_test(quick, fuzz, 0, 4);
    tcase_add_test(quick, the_command_line_saves_and_loads);
    tcase_add_test(quick, a_failed_write_loses_nothing);
    tcase_add_test(quick, a_read_only_file_stays);
    tcase_add_test(quick, a_link_to_nothing_is_followed);
    tcase_add_test(quick, an_interrupted_run_replaces_no_file);
    tcase_add_test(quick, the_directory_is_synced);
}
