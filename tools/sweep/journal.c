/* The resumable output file. */
#define _XOPEN_SOURCE 700
#include "sweep/journal.h"

#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Writing the file anew takes at most this much of the disk's speed, on average. */
enum { REWRITTEN_BYTES_PER_SECOND = 1 << 22 };

bool journal_is_begun(const char *path)
{
    struct stat info;
    return path && stat(path, &info) == 0 && S_ISREG(info.st_mode) && info.st_size > 0;
}

/* Some cluster file systems have no locks; only one that is held is a reason to stop. */
static bool take_lock(int descriptor)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return fcntl(descriptor, F_SETLK, &lock) == 0 || (errno != EACCES && errno != EAGAIN);
}

int journal_open(journal *j, const char *path)
{
    *j = (journal){.name = path ? path : "standard output", .descriptor = STDOUT_FILENO};
    /* A limit on file size should be an error like a full disk, and not a death. */
    signal(SIGXFSZ, SIG_IGN);
    if (!path)
        return 0;
    struct stat info;
    j->descriptor = open(path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (j->descriptor < 0 || fstat(j->descriptor, &info) != 0)
        return complain(EXIT_BAD_INPUT, "cannot open %s: %s", path, strerror(errno));
    if (!S_ISREG(info.st_mode))
        return 0;
    if (!take_lock(j->descriptor))
        return complain(EXIT_BAD_INPUT,
                        "another sweep is writing %s; each shard needs its own file", path);
    if (info.st_size == 0)
        sync_directory_of(path);
    j->file = fdopen(j->descriptor, "r");
    return j->file ? 0 : complain(EXIT_FAILED, "cannot read %s: %s", path, strerror(errno));
}

journal_reading journal_read(journal *j)
{
    const ssize_t length = j->file ? getline(&j->line, &j->capacity, j->file) : -1;
    if (length <= 0)
        return j->file && !feof(j->file) ? JOURNAL_FOREIGN : JOURNAL_END;
    /* A power cut can leave zeros in place of the unfinished line, but a file of zeros is not ours.
     */
    if (j->line[length - 1] != '\n')
        return *j->line || j->kept ? JOURNAL_CUT : JOURNAL_FOREIGN;
    j->kept += length;
    return JOURNAL_WHOLE;
}

static int cannot_write(const journal *j)
{
    return complain(EXIT_FAILED, "cannot write %s: %s%s", j->name, strerror(errno),
                    j->file ? "; run the same command again to resume" : "");
}

static bool write_whole(int descriptor, const char *bytes, size_t length)
{
    while (length > 0) {
        const ssize_t written = write(descriptor, bytes, length);
        if (written < 0 && errno != EINTR)
            return false;
        bytes += written > 0 ? written : 0;
        length -= written > 0 ? (size_t)written : 0;
    }
    return true;
}

/* Copies the whole lines, or their replacements. Returns the length of the copy, or -1. */
static long long copy_lines(const journal *j, int to)
{
    long long copied = 0;
    text out = {0};
    int number = 0;
    for (long long offset = 0; offset < j->kept && copied >= 0;) {
        char block[1 << 16];
        const long long left = j->kept - offset;
        const ssize_t length =
            pread(j->descriptor, block,
                  left < (long long)sizeof block ? (size_t)left : sizeof block, (off_t)offset);
        out.length = 0;
        for (ssize_t i = 0; i < length; i++) {
            const text *other = number < j->replacements ? &j->replacement[number] : NULL;
            if (!other || !other->data)
                text_add(&out, &block[i], 1);
            else if (block[i] == '\n')
                text_add(&out, other->data, other->length);
            number += block[i] == '\n';
        }
        offset += length;
        const bool written = length > 0 && write_whole(to, out.data, out.length);
        copied = written ? copied + (long long)out.length : -1;
    }
    text_free(&out);
    return copied;
}

/* Fills a new file, which takes the place of `target` with its mode and its lock. */
static bool move_to_draft(journal *j, const char *target, const char *draft, int descriptor)
{
    struct stat info;
    if (fstat(j->descriptor, &info) == 0)
        fchmod(descriptor, info.st_mode & 0777);
    take_lock(descriptor);
    const long long length = copy_lines(j, descriptor);
    FILE *file = length >= 0 && fsync(descriptor) == 0 && rename(draft, target) == 0
                     ? fdopen(descriptor, "r")
                     : NULL;
    if (!file)
        return false;
    sync_directory_of(target);
    fclose(j->file);
    j->file = file;
    j->descriptor = descriptor;
    j->kept = length;
    j->appending = true;
    return true;
}

static int rewrite(journal *j)
{
    char *target = realpath(j->name, NULL);
    text draft = {0};
    text_format(&draft, "%s.XXXXXX", target ? target : "");
    const int descriptor = target ? mkstemp(draft.data) : -1;
    const bool moved = descriptor >= 0 && move_to_draft(j, target, draft.data, descriptor);
    const int status = moved ? 0 : cannot_write(j);
    if (!moved && descriptor >= 0) {
        unlink(draft.data);
        close(descriptor);
    }
    for (; j->replacements > 0; j->replacements--)
        text_free(&j->replacement[j->replacements - 1]);
    j->rewritten = (double)time(NULL);
    text_free(&draft);
    free(target);
    return status;
}

static int rewrite_if_due(journal *j)
{
    const double pause = (double)j->kept / REWRITTEN_BYTES_PER_SECOND;
    return j->replacements && (double)time(NULL) > j->rewritten + pause ? rewrite(j) : 0;
}

int journal_append(journal *j, const char *line)
{
    if (j->file && !j->appending && ftruncate(j->descriptor, (off_t)j->kept) != 0)
        return cannot_write(j);
    j->appending = true;
    if (!write_whole(j->descriptor, line, strlen(line)))
        return cannot_write(j);
    j->kept += (long long)strlen(line);
    /* Once a second is enough: a row that a power cut loses is computed again. */
    const double now = (double)time(NULL);
    if (j->file && now != j->synced && fsync(j->descriptor) != 0)
        return cannot_write(j);
    j->synced = now;
    return rewrite_if_due(j);
}

int journal_replace(journal *j, int number, const char *line)
{
    if (number >= j->replacements)
        j->replacement = resize(j->replacement, (size_t)number + 1, sizeof *j->replacement);
    while (j->replacements <= number)
        j->replacement[j->replacements++] = (text){0};
    text_format(&j->replacement[number], "%s", line);
    return rewrite_if_due(j);
}

int journal_close(journal *j)
{
    int status = j->replacements ? rewrite(j) : 0;
    if (status == 0 && j->file && j->appending && fsync(j->descriptor) != 0)
        status = cannot_write(j);
    if (j->file)
        fclose(j->file);
    else if (j->descriptor > STDERR_FILENO)
        close(j->descriptor);
    free(j->line);
    free(j->replacement);
    return status;
}
