/* MPI, if gsf-calc was built with it and started by a launcher. */
#define _POSIX_C_SOURCE 200809L
#include "sweep/cluster.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* How many processes a launcher says that it started. */
static long launched(void)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    size = size ? size : getenv("PMI_SIZE");
    size = size || !getenv("PMIX_RANK") ? size : getenv("SLURM_NTASKS");
    return size ? strtol(size, NULL, 10) : 1;
}

void cluster_pause(int looks)
{
    /* MPI's own waits spin. From 0.05 ms up to 2 ms is short beside any row, and costs no core. */
    enum { LEAST_NANOSECONDS = 50000, MOST_STEPS = 40 };
    const long steps = looks < MOST_STEPS ? looks + 1 : MOST_STEPS;
    nanosleep(&(struct timespec){0, steps * LEAST_NANOSECONDS}, NULL);
}

#ifdef GSF_HAVE_MPI
#include <mpi.h>

enum { SHARED_TAG, ROW_TAG, LINE_TAG, NEXT_TAG };

static MPI_Comm same_sweep;

/* Everything on the command line that says which rows are wanted, how, and where. */
static text describe_sweep(const arguments *args)
{
    text description = {0};
    text_add_json(&description, args->table ? args->table : "");
    for (flag f = 0; f < FLAGS; f++)
        if (f != FLAG_THREADS && f != FLAG_PROGRESS && args->word[f]) {
            text_format(&description, " %s=", flag_name(f));
            text_add_json(&description, args->word[f]);
            /* To give an element its default is to say that no column stands for it. */
            text_format(&description, "%s", f <= FLAG_X && args->given[f] ? "!" : "");
        }
    return description;
}

/* The first of all the launcher's ranks that has the same description. */
static int first_with(const text *description)
{
    int ranks, longest, length = (int)description->length + 1, first = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Allreduce(&length, &longest, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    const size_t size = (size_t)longest;
    char *all = resize(NULL, (size_t)ranks + 1, size), *own = all + (size_t)ranks * size;
    memcpy(memset(own, 0, size), description->data, description->length);
    MPI_Allgather(own, longest, MPI_BYTE, all, longest, MPI_BYTE, MPI_COMM_WORLD);
    while (strcmp(all + (size_t)first * size, own) != 0)
        first++;
    free(all);
    return first;
}

int cluster_start(cluster *c, const arguments *args)
{
    *c = (cluster){0, 1};
    if (launched() <= 1)
        return 0;
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    text description = describe_sweep(args);
    MPI_Comm_split(MPI_COMM_WORLD, first_with(&description), 0, &same_sweep);
    text_free(&description);
    MPI_Comm_rank(same_sweep, &c->rank);
    MPI_Comm_size(same_sweep, &c->size);
    return 0;
}

/* Sleeps until a message is there, and returns its length in bytes. */
static int await(int rank, int tag)
{
    MPI_Status message;
    int there = 0, length;
    for (int looks = 0; MPI_Iprobe(rank, tag, same_sweep, &there, &message), !there;
         looks += looks < 1000)
        cluster_pause(looks);
    MPI_Get_count(&message, MPI_BYTE, &length);
    return length;
}

static void receive_integers(int rank, int tag, int count, int *numbers)
{
    await(rank, tag);
    MPI_Recv(numbers, count, MPI_INT, rank, tag, same_sweep, MPI_STATUS_IGNORE);
}

static void receive_text(int rank, int tag, text *t)
{
    const int length = await(rank, tag);
    *t = (text){resize(t->data, (size_t)length + 1, 1), (size_t)length, (size_t)length + 1};
    t->data[length] = '\0';
    MPI_Recv(t->data, length, MPI_BYTE, rank, tag, same_sweep, MPI_STATUS_IGNORE);
}

void cluster_share(const cluster *c, int *status, text *bytes)
{
    for (int rank = 1; c->rank == 0 && rank < c->size; rank++) {
        MPI_Send(status, 1, MPI_INT, rank, SHARED_TAG, same_sweep);
        MPI_Send(bytes->data, (int)bytes->length, MPI_BYTE, rank, LINE_TAG, same_sweep);
    }
    if (c->rank > 0) {
        receive_integers(0, SHARED_TAG, 1, status);
        receive_text(0, LINE_TAG, bytes);
    }
}

assignment cluster_trade(const finished_row *row)
{
    int numbers[2] = {row->index, row->status};
    MPI_Send(numbers, 2, MPI_INT, 0, ROW_TAG, same_sweep);
    MPI_Send(row->line.data, (int)row->line.length, MPI_BYTE, 0, LINE_TAG, same_sweep);
    receive_integers(0, NEXT_TAG, 2, numbers);
    return (assignment){numbers[0], numbers[1]};
}

int cluster_collect(finished_row *row)
{
    MPI_Status message;
    int there, numbers[2];
    MPI_Iprobe(MPI_ANY_SOURCE, ROW_TAG, same_sweep, &there, &message);
    if (!there)
        return 0;
    receive_integers(message.MPI_SOURCE, ROW_TAG, 2, numbers);
    receive_text(message.MPI_SOURCE, LINE_TAG, &row->line);
    row->index = numbers[0];
    row->status = numbers[1];
    return message.MPI_SOURCE;
}

void cluster_assign(int rank, assignment next)
{
    MPI_Send((int[]){next.index, next.left}, 2, MPI_INT, rank, NEXT_TAG, same_sweep);
}

void cluster_finish(const cluster *c, int status, bool abandon)
{
    if (abandon && c->size > 1)
        MPI_Abort(MPI_COMM_WORLD, status);
    if (launched() > 1)
        MPI_Finalize();
}

#else

int cluster_start(cluster *c, const arguments *args)
{
    *c = (cluster){0, 1};
    if (launched() <= 1 || args->given[FLAG_SHARD])
        return 0;
    return complain(
        EXIT_BAD_INPUT,
        "this build has no MPI: configure --with-mpi, or give each task its own --shard");
}

/* A single process has nobody to talk to. */
void cluster_share(const cluster *c, int *status, text *bytes)
{
    (void)c, (void)status, (void)bytes;
}

assignment cluster_trade(const finished_row *row)
{
    (void)row;
    return (assignment){NO_ROW, 0};
}

int cluster_collect(finished_row *row)
{
    (void)row;
    return 0;
}

void cluster_assign(int rank, assignment next)
{
    (void)rank, (void)next;
}

void cluster_finish(const cluster *c, int status, bool abandon)
{
    (void)c, (void)status, (void)abandon;
}

#endif
