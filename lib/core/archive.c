/* Seals, checks, writes and reads saved data. */
#define _XOPEN_SOURCE 700
#include "core/archive.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* As in PNG, the first byte and the line ends show a transfer as text. */
static const unsigned char signature[8] = {0x89, 'G', 'S', 'F', '\r', '\n', 0x1a, '\n'};

enum { VERSION = 1, MAX_PATH = 4096, MAX_LINKS = 40 };

/* The CRC-32 of zlib and PNG. */
static uint32_t checksum(const unsigned char *bytes, size_t size)
{
    uint32_t table[256], crc = UINT32_MAX;
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320U : 0);
    }
    for (size_t i = 0; i < size; i++)
        crc = crc >> 8 ^ table[(crc ^ bytes[i]) & 0xff];
    return ~crc;
}

void gsf__archive_seal(unsigned char *bytes, size_t size)
{
    memcpy(bytes, signature, sizeof signature);
    unsigned char *at = bytes + sizeof signature;
    write_integer(&at, VERSION, 4);
    write_integer(&at, size, 8);
    at = bytes + size - ARCHIVE_TAIL;
    write_integer(&at, checksum(bytes, size - ARCHIVE_TAIL), ARCHIVE_TAIL);
}

/* Gives the length that the head states. */
static gsf_status check_head(const char *name, const unsigned char *bytes, size_t size,
                             uint64_t *length, gsf_error *error)
{
    CHECK(size > 0, GSF_BAD_DATA, "%.150s is empty", name);
    CHECK(memcmp(bytes, signature, size < sizeof signature ? size : sizeof signature) == 0,
          GSF_BAD_DATA, "%.150s was not saved by libgsf, or was copied as text", name);
    CHECK(size >= ARCHIVE_HEAD, GSF_BAD_DATA, "%.150s is cut short, after %zu bytes", name, size);
    const unsigned char *at = bytes + sizeof signature;
    const uint64_t version = read_integer(&at, 4);
    CHECK(version <= VERSION, GSF_BAD_DATA,
          "%.150s has format %lu, and libgsf %s reads up to format %d: it needs a newer release",
          name, (unsigned long)version, GSF_VERSION, VERSION);
    *length = read_integer(&at, 8);
    CHECK(version > 0 && *length >= ARCHIVE_HEAD + ARCHIVE_TAIL, GSF_BAD_DATA,
          "%.150s is damaged: its head makes no sense", name);
    return GSF_OK;
}

gsf_status gsf__archive_check(const char *name, const unsigned char *bytes, size_t size,
                              gsf_error *error)
{
    uint64_t length;
    TRY(check_head(name, bytes, size, &length, error));
    CHECK(size >= length, GSF_BAD_DATA, "%.150s is cut short: it has %zu of its %llu bytes", name,
          size, (unsigned long long)length);
    CHECK(size == length, GSF_BAD_DATA, "%.150s is damaged: it goes on after its end", name);
    const unsigned char *tail = bytes + size - ARCHIVE_TAIL;
    CHECK(read_integer(&tail, ARCHIVE_TAIL) == checksum(bytes, size - ARCHIVE_TAIL), GSF_BAD_DATA,
          "%.150s is damaged: its checksum is wrong", name);
    return GSF_OK;
}

static gsf_status file_error(const char *verb, const char *path, gsf_error *error)
{
    char reason[80] = "";
    strerror_r(errno, reason, sizeof reason);
    return FAIL(GSF_FILE_ERROR, "cannot %s %.150s: %s", verb, path, reason);
}

static bool write_whole(int file, const unsigned char *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t written = write(file, bytes, size);
        if (written < 0 && errno != EINTR)
            return false;
        bytes += written > 0 ? written : 0;
        size -= written > 0 ? (size_t)written : 0;
    }
    return fsync(file) == 0 || errno == EINVAL;
}

/* Makes a new file beside `target`, and returns its descriptor or -1. */
static int open_draft(const char *target, char draft[MAX_PATH])
{
    for (int attempt = 0;; attempt++) {
        errno = ENAMETOOLONG;
        if (snprintf(draft, MAX_PATH, "%s.%ld-%d.tmp", target, (long)getpid(), attempt) >= MAX_PATH)
            return -1;
        const int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0 || errno != EEXIST || attempt == 1000)
            return file;
    }
}

/* The length of a path without its last name. */
static size_t directory_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

/* Finds the file that a path stands for, which need not exist. A failure sets errno. */
static bool follow_links(const char *path, char target[MAX_PATH])
{
    size_t kept = 0;
    char link[MAX_PATH];
    for (int links = 0; links <= MAX_LINKS; links++, path = link) {
        errno = ENAMETOOLONG;
        if (kept + strlen(path) >= MAX_PATH - 1)
            return false;
        memcpy(target + kept, path, strlen(path) + 1);
        const ssize_t length = readlink(target, link, MAX_PATH - 1);
        if (length < 0)
            return true;
        link[length] = '\0';
        kept = *link == '/' ? 0 : directory_length(target);
    }
    errno = ELOOP;
    return false;
}

/* A rename asks only the directory, and root may write anything: so the file's mode is asked. */
static bool is_writable(const char *path, const struct stat *info)
{
    errno = EACCES;
    return info->st_mode & 0222 && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) == 0;
}

/* A write beyond the limit on file size would end the process, and leave the draft behind. */
static bool is_within_limit(size_t size)
{
    struct rlimit limit;
    const bool within = getrlimit(RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY ||
                        size <= limit.rlim_cur;
    errno = EFBIG;
    return within;
}

/* Makes a new name outlast a power cut. Not every directory can be opened or synced. */
static gsf_status sync_directory_of(char *target, const char *path, gsf_error *error)
{
    target[directory_length(target)] = '\0';
    const int directory = open(*target ? target : ".", O_RDONLY | O_CLOEXEC);
    if (directory < 0)
        return GSF_OK;
    const gsf_status status = fsync(directory) == 0 || errno != EIO
                                  ? GSF_OK
                                  : file_error("sync the directory of", path, error);
    close(directory);
    return status;
}

gsf_status gsf__archive_write(const char *path, const unsigned char *bytes, size_t size,
                              gsf_error *error)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    CHECK(!exists || S_ISREG(old.st_mode), GSF_FILE_ERROR,
          "cannot write %.150s: it is not a regular file", path);
    char target[MAX_PATH], draft[MAX_PATH];
    if ((exists && !is_writable(path, &old)) || !is_within_limit(size) ||
        !follow_links(path, target))
        return file_error("write", path, error);
    const int file = open_draft(target, draft);
    if (file < 0)
        return file_error("write", path, error);
    if (exists)
        fchmod(file, old.st_mode & 0777);
    gsf_status status = write_whole(file, bytes, size) ? GSF_OK : file_error("write", path, error);
    if ((close(file) != 0 || (status == GSF_OK && rename(draft, target) != 0)) && status == GSF_OK)
        status = file_error("write", path, error);
    if (status == GSF_OK)
        return sync_directory_of(target, path, error);
    unlink(draft);
    return status;
}

/* Memory grows with what has arrived, and not with what a damaged head may claim. */
static gsf_status read_stream(FILE *file, const char *path, unsigned char **bytes, size_t *size,
                              gsf_error *error)
{
    uint64_t length = UINT64_MAX;
    for (size_t capacity = 1 << 16; *size <= length && !feof(file); capacity *= 2) {
        unsigned char *larger = enlarged(*bytes, *size, capacity);
        if (!larger)
            return NO_MEMORY();
        *bytes = larger;
        *size += fread(larger + *size, 1, capacity - *size, file);
        if (ferror(file))
            return file_error("read", path, error);
        TRY(check_head(path, larger, *size, &length, error));
    }
    return GSF_OK;
}

gsf_status gsf__archive_read(const char *path, unsigned char **bytes, size_t *size,
                             gsf_error *error)
{
    *bytes = NULL;
    *size = 0;
    FILE *file = fopen(path, "rb");
    if (!file)
        return file_error("read", path, error);
    const gsf_status status = read_stream(file, path, bytes, size, error);
    fclose(file);
    return status;
}
