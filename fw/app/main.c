/* Boot, and the loop that reads lines and keeps the demo and the CM9132's PWM going. */
#include "app.h"

enum { LONGEST_LINE = 63, DEMO_STEP_US = 100000 };

const char *const twin_names[TWINS] = {"cat9532", "cat3626", "cat4002a", "cat4004a", "cm9132"};

ledtwin_result start_driver(struct app *app, enum twin twin) {
    switch (twin) {
    case TWIN_CAT9532:
        return ledtwin_cat9532_init(&app->cat9532, &platform_port, 0x60, PIN_CAT9532_RESET_N);
    case TWIN_CAT3626:
        return ledtwin_cat3626_init(&app->cat3626, &platform_port, PIN_CAT3626_EN);
    case TWIN_CM9132:
        return ledtwin_cm9132_init(&app->cm9132, &platform_port, PIN_CM9132_EN, PIN_CM9132_ISET1,
                                   PIN_CM9132_ISET2);
    default:
        return ledtwin_cat400xa_init(&app->cat400xa[twin - TWIN_CAT4002A], &platform_port,
                                     PIN_CAT4002A_EN_DIM + (twin - TWIN_CAT4002A));
    }
}

static bool is_due(uint32_t time) {
    return platform_microseconds() - time < UINT32_MAX / 2;
}

static int wait_for_key(struct app *app) {
    int key;
    while ((key = platform_get()) == KEY_NONE) {
        uint32_t wait;
        if (is_due(app->pwm_due) && ledtwin_cm9132_service(&app->cm9132, &wait) == LEDTWIN_OK)
            app->pwm_due = platform_microseconds() + wait;
        if (app->demo_running && is_due(app->demo_due)) {
            app->demo_due += DEMO_STEP_US;
            demo_step(app);
        }
    }
    app->demo_running = false;
    return key;
}

/* Returns NULL, or what is wrong with the line. */
static const char *read_line(struct app *app, char *line, int *previous) {
    const char *problem = NULL;
    for (unsigned length = 0;;) {
        int key = wait_for_key(app), before = *previous;
        *previous = key;
        line[length] = '\0';
        if (key == '\r' || (key == '\n' && before != '\r'))
            return problem;
        if (key == KEY_LOST) {
            problem = "error: input came too fast\n";
        } else if ((key == '\b' || key == 0x7f) && length > 0) {
            length--;
            print("\b \b");
        } else if (key != '\t' && (key < ' ' || key == 0x7f)) {
            continue;
        } else if (length == LONGEST_LINE) {
            problem = "error: line too long\n";
        } else {
            line[length] = (char)(key == '\t' ? ' ' : key);
            platform_put(line[length++]);
        }
    }
}

void app_main(void) {
    static struct app app;
    char line[LONGEST_LINE + 1];
    int previous = 0;
    platform_set_bus(true, true);
    print("\nledtwin\n");
    self_test(&app);
    app.demo_running = true;
    print("The demo runs until you type. Try: help\n");
    for (;;) {
        print("> ");
        app.pwm_due = platform_microseconds();
        app.demo_due = app.pwm_due + DEMO_STEP_US;
        app.demo_step = 0;
        const char *problem = read_line(&app, line, &previous);
        print("\n");
        if (problem)
            print(problem);
        else
            run_command(&app, line);
    }
}
