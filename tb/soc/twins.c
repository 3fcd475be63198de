#include "soc/twins.h"

#include <stdlib.h>

void add_all_twins(struct board *board) {
    static const char *const specs[] = {"cat9532", "cat3626", "cat4002a", "cat4004a", "cm9132"};
    struct problem problem;
    for (size_t i = 0; i < COUNT(specs); i++)
        if (!board_add_text(board, specs[i], &problem))
            exit((int)problem_report(&problem));
}

void set_control_line(struct engine *engine, unsigned pin, bool high) {
    static const struct {
        unsigned chip, bit;
    } lines[] = {
        {0, LEDTWIN_CAT9532_IN_RESET_N},
        {1, LEDTWIN_IN_EN},
        {2, LEDTWIN_IN_EN},
        {3, LEDTWIN_IN_EN},
        {4, LEDTWIN_IN_EN},
        {4, LEDTWIN_CM9132_IN_ISET1},
        {4, LEDTWIN_CM9132_IN_ISET2},
    };
    engine_set_pins(engine, lines[pin].chip, LEDTWIN_IN(lines[pin].bit), high ? UINT32_MAX : 0);
}

enum status firmware_status(enum status twins, bool self_test_failed,
                            const struct problem *problem) {
    if (twins == STATUS_ERROR)
        return problem_report(problem);
    return twins == STATUS_PASS && self_test_failed ? STATUS_FAIL : twins;
}
