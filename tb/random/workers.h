/* Runs seeds on several processes, and gives their outcomes back in order. */
#ifndef TB_RANDOM_WORKERS_H
#define TB_RANDOM_WORKERS_H

#include "random/trial.h"

enum { MAX_JOBS = 256 };

struct workers {
    const struct part *part;
    const struct session_options *options;
    uint64_t first, stride, count; /* the seeds are first + i x stride */
    unsigned jobs;

    int processes[MAX_JOBS], pipes[MAX_JOBS];
    unsigned started;
};

bool workers_start(struct workers *workers, struct problem *problem);

/* Call it for index 0, 1, 2... in turn. */
struct outcome workers_outcome(struct workers *workers, uint64_t index, struct problem *problem);
void workers_stop(struct workers *workers);

#endif
