/* Looks at the directories of files, through any links. */
#define _XOPEN_SOURCE 700
#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The directory of a file, or of the name if there is no such file. */
static text directory_of(const char *path)
{
    char *resolved = realpath(path, NULL);
    const char *name = resolved ? resolved : path, *slash = strrchr(name, '/');
    text directory = {0};
    text_format(&directory, "%.*s.", slash ? (int)(slash + 1 - name) : 0, name);
    free(resolved);
    return directory;
}

/* Only making the file shows where a link to nothing leads. */
static const char *obstacle_behind_link(const char *path)
{
    const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        return strerror(errno);
    struct stat info;
    char *made = realpath(path, NULL);
    if (made && fstat(file, &info) == 0 && info.st_size == 0)
        unlink(made);
    free(made);
    close(file);
    return NULL;
}

const char *obstacle_to_writing(const char *path)
{
    struct stat info;
    const bool exists = stat(path, &info) == 0;
    if (!*path || (exists && !S_ISREG(info.st_mode)))
        return "it is not a regular file";
    if (exists && (!(info.st_mode & 0222) || access(path, W_OK) != 0))
        return "it is read-only";
    if (!exists && lstat(path, &info) == 0)
        return obstacle_behind_link(path);
    text directory = directory_of(path);
    const char *obstacle = access(directory.data, W_OK) == 0 ? NULL : strerror(errno);
    text_free(&directory);
    return obstacle;
}

void sync_directory_of(const char *path)
{
    text name = directory_of(path);
    const int directory = open(name.data, O_RDONLY | O_CLOEXEC);
    if (directory >= 0) {
        fsync(directory);
        close(directory);
    }
    text_free(&name);
}
