#include "random/workers.h"

#include "util/interrupt.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static struct outcome run_seed(const struct workers *workers, uint64_t index,
                               struct problem *problem) {
    struct trial trial = trial_from_seed(workers->part, workers->first + index * workers->stride);
    char *text = trial_text(&trial);
    struct outcome outcome = run_quietly(text, "random", workers->options, NULL, problem);
    free(text);
    return outcome;
}

static void work(const struct workers *workers, unsigned job, int output) {
    struct problem problem;
    for (uint64_t index = job; index < workers->count && !interrupted; index += workers->jobs) {
        struct outcome outcome = run_seed(workers, index, &problem);
        if (write(output, &outcome, sizeof outcome) != sizeof outcome ||
            outcome.status != STATUS_PASS)
            break;
    }
    _exit(0);
}

bool workers_start(struct workers *workers, struct problem *problem) {
    fflush(NULL);
    for (unsigned job = 0; workers->jobs > 1 && job < workers->jobs; job++) {
        int ends[2];
        if (pipe(ends) != 0 || (workers->processes[job] = fork()) < 0)
            return fail(problem, "cannot start job %u: %s", job + 1, strerror(errno));
        workers->pipes[workers->started++] = ends[0];
        if (workers->processes[job] == 0) {
            /* With no reader left, a worker whose parent has died ends at its next write. */
            for (unsigned i = 0; i <= job; i++)
                close(workers->pipes[i]);
            work(workers, job, ends[1]);
        }
        close(ends[1]);
    }
    return true;
}

struct outcome workers_outcome(struct workers *workers, uint64_t index, struct problem *problem) {
    struct outcome outcome;
    if (workers->jobs == 1)
        return run_seed(workers, index, problem);
    if (read(workers->pipes[index % workers->jobs], &outcome, sizeof outcome) != sizeof outcome) {
        problem_set(problem, "a job died");
        return (struct outcome){.status = interrupted ? STATUS_INTERRUPTED : STATUS_ERROR};
    }
    return outcome.status == STATUS_ERROR ? run_seed(workers, index, problem) : outcome;
}

void workers_stop(struct workers *workers) {
    for (unsigned job = 0; job < workers->started; job++) {
        kill(workers->processes[job], SIGKILL);
        waitpid(workers->processes[job], NULL, 0);
        close(workers->pipes[job]);
    }
    workers->started = 0;
}
