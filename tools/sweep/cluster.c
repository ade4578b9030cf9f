/* MPI, if gsf-calc was built with it and started by a launcher. */
#include "sweep/cluster.h"

#include <stdlib.h>

/* How many processes a launcher says that it started. */
static long launched(void)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    size = size ? size : getenv("PMI_SIZE");
    size = size || !getenv("PMIX_RANK") ? size : getenv("SLURM_NTASKS");
    return size ? strtol(size, NULL, 10) : 1;
}

#ifdef GSF_HAVE_MPI
#include <mpi.h>

int cluster_start(cluster *c)
{
    *c = (cluster){0, 1};
    if (launched() <= 1)
        return 0;
    int provided;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &c->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &c->size);
    return 0;
}

static void make_room(text *t, int length)
{
    *t = (text){resize(t->data, (size_t)length + 1, 1), (size_t)length, (size_t)length + 1};
    t->data[length] = '\0';
}

void cluster_share(const cluster *c, int *numbers, int count, text *bytes)
{
    if (c->size == 1)
        return;
    int length = (int)bytes->length;
    MPI_Bcast(numbers, count, MPI_INT, 0, MPI_COMM_WORLD);
    MPI_Bcast(&length, 1, MPI_INT, 0, MPI_COMM_WORLD);
    make_room(bytes, length);
    MPI_Bcast(bytes->data, length, MPI_CHAR, 0, MPI_COMM_WORLD);
}

void cluster_send(int status, const text *line)
{
    MPI_Send(line->data, (int)line->length, MPI_CHAR, 0, status, MPI_COMM_WORLD);
}

int cluster_receive(int rank, text *line)
{
    MPI_Status waiting;
    int length;
    MPI_Probe(rank, MPI_ANY_TAG, MPI_COMM_WORLD, &waiting);
    MPI_Get_count(&waiting, MPI_CHAR, &length);
    make_room(line, length);
    MPI_Recv(line->data, length, MPI_CHAR, rank, waiting.MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return waiting.MPI_TAG;
}

void cluster_finish(const cluster *c, int status, bool abandon)
{
    if (abandon && c->size > 1)
        MPI_Abort(MPI_COMM_WORLD, status);
    if (launched() > 1)
        MPI_Finalize();
}

#else

int cluster_start(cluster *c)
{
    *c = (cluster){0, 1};
    return launched() <= 1
               ? 0
               : complain(EXIT_BAD_INPUT,
                          "this build has no MPI: configure --with-mpi, or use --shard");
}

/* A single process has nobody to talk to. */
void cluster_share(const cluster *c, int *numbers, int count, text *bytes)
{
    (void)c, (void)numbers, (void)count, (void)bytes;
}

void cluster_send(int status, const text *line)
{
    (void)status, (void)line;
}

int cluster_receive(int rank, text *line)
{
    (void)rank, (void)line;
    return 0;
}

void cluster_finish(const cluster *c, int status, bool abandon)
{
    (void)c, (void)status, (void)abandon;
}

#endif
