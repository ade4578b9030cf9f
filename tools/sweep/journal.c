/* The resumable output file. */
#define _POSIX_C_SOURCE 200809L
#include "sweep/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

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
    /* Some cluster file systems have no locks; only one that is held is a reason to stop. */
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(j->descriptor, F_SETLK, &lock) != 0 && (errno == EACCES || errno == EAGAIN))
        return complain(EXIT_BAD_INPUT,
                        "another sweep is writing %s; each shard needs its own file", path);
    j->file = fdopen(j->descriptor, "r");
    return j->file ? 0 : complain(EXIT_FAILED, "cannot read %s: %s", path, strerror(errno));
}

journal_reading journal_expect(journal *j, const char *start)
{
    const ssize_t length = j->file ? getline(&j->line, &j->capacity, j->file) : -1;
    if (length <= 0)
        return j->file && !feof(j->file) ? JOURNAL_MISMATCH : JOURNAL_END;
    const bool whole = j->line[length - 1] == '\n';
    /* A power cut can leave zeros in place of the unfinished line. */
    const size_t wanted = strlen(start), present = strlen(j->line);
    if (strncmp(j->line, start, whole || wanted < present ? wanted : present) != 0 ||
        (!whole && !present && !j->kept))
        return JOURNAL_MISMATCH;
    j->kept += whole ? length : 0;
    return whole ? JOURNAL_MATCH : JOURNAL_END;
}

static int cannot_write(const journal *j)
{
    return complain(EXIT_FAILED, "cannot write %s: %s%s", j->name, strerror(errno),
                    j->file ? "; run the same command again to resume" : "");
}

int journal_append(journal *j, const char *line)
{
    if (j->file && !j->appending && ftruncate(j->descriptor, (off_t)j->kept) != 0)
        return cannot_write(j);
    j->appending = true;
    for (size_t left = strlen(line); left > 0;) {
        const ssize_t written = write(j->descriptor, line, left);
        if (written < 0 && errno != EINTR)
            return cannot_write(j);
        line += written > 0 ? written : 0;
        left -= written > 0 ? (size_t)written : 0;
    }
    /* Once a second is enough: a row that a power cut loses is computed again. */
    const double now = (double)time(NULL);
    if (j->file && now != j->synced && fsync(j->descriptor) != 0)
        return cannot_write(j);
    j->synced = now;
    return 0;
}

int journal_close(journal *j)
{
    const int status = j->file && j->appending && fsync(j->descriptor) != 0 ? cannot_write(j) : 0;
    if (j->file)
        fclose(j->file);
    else if (j->descriptor > STDERR_FILENO)
        close(j->descriptor);
    free(j->line);
    return status;
}
