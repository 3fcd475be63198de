/* The console's commands. */
#include "app.h"

enum { MOST_NUMBERS = 3 };

/* A usage is also the pattern: lower-case words must match, and an upper-case one is a number. */
/* clang-format off */
#define COMMANDS(X) \
    X(HELP, "help") \
    X(TEST, "test") \
    X(DEMO, "demo") \
    X(LEDS, "leds") \
    X(INIT, "init") \
    X(SCAN, "scan") \
    X(GET, "get ADDRESS REGISTER") \
    X(SET, "set ADDRESS REGISTER VALUE") \
    X(SPEED, "speed KHZ") \
    X(TWINS_ON, "twins ON") \
    X(MODE, "cat9532 mode LED MODE") \
    X(ALL, "cat9532 all MODE") \
    X(BRIGHTNESS, "cat9532 brightness LED PERCENT") \
    X(BLINK, "cat9532 blink LED MS PERCENT") \
    X(GENERATOR, "cat9532 generator N PSC PWM") \
    X(WRITE_PIN, "cat9532 write PIN HIGH") \
    X(READ_PINS, "cat9532 read") \
    X(RESET, "cat9532 reset") \
    X(CURRENT, "cat3626 current PAIR UA") \
    X(CHANNELS, "cat3626 channels MASK") \
    X(RGB, "cat3626 rgb UA UA UA") \
    X(READ_BACK, "cat3626 read") \
    X(SHUTDOWN, "cat3626 shutdown") \
    X(LEVEL2, "cat4002a level LEVEL") \
    X(LEVEL4, "cat4004a level LEVEL") \
    X(PERCENT2, "cat4002a brightness PERCENT") \
    X(PERCENT4, "cat4004a brightness PERCENT") \
    X(SHUTDOWN2, "cat4002a shutdown") \
    X(SHUTDOWN4, "cat4004a shutdown") \
    X(ENABLE, "cm9132 enable ON") \
    X(DIM, "cm9132 brightness GROUP PERCENT") \
    X(HOLD, "cm9132 hold MS") \
    X(FLASH, "cm9132 flash GROUPS MS")
/* clang-format on */

#define NAME(name, usage) name,
#define USAGE(name, usage) usage "\n"
enum command { COMMANDS(NAME) COMMAND_COUNT };
static const char usages[] = COMMANDS(USAGE);

static const char *skip_spaces(const char *text) {
    while (*text == ' ')
        text++;
    return text;
}

/* Decimal, or hex after 0x, below 2^24. Returns NULL if there is no such number. */
static const char *take_number(const char *text, uint32_t *value) {
    uint32_t base = text[0] == '0' && (text[1] | 0x20) == 'x' ? 16 : 10;
    text += base == 16 ? 2 : 0;
    *value = 0;
    do {
        uint32_t digit = *text <= '9'           ? (uint32_t)(*text - '0')
                         : (*text | 0x20) < 'a' ? base
                                                : (uint32_t)((*text | 0x20) - 'a' + 10);
        *value = *value * base + digit;
        if (digit >= base || *value >> 24)
            return NULL;
    } while (*++text && *text != ' ');
    return text;
}

static bool matches(const char *usage, const char *line, uint32_t *numbers) {
    for (line = skip_spaces(line);; usage++, line = skip_spaces(line)) {
        if (*usage <= 'Z') {
            line = take_number(line, numbers++);
            if (!line)
                return false;
            while (*usage > ' ')
                usage++;
        }
        for (; *usage > ' '; usage++, line++)
            if ((*line >= 'A' ? *line | 0x20 : *line) != *usage)
                return false;
        if (*line && *line != ' ')
            return false;
        if (*usage == '\n')
            return !*skip_spaces(line);
    }
}

static ledtwin_result access_register(const uint32_t *numbers, bool write) {
    uint8_t bytes[] = {(uint8_t)numbers[1], (uint8_t)numbers[2]};
    if (numbers[0] > 0x7f || numbers[1] > 0xff || (write && numbers[2] > 0xff))
        return LEDTWIN_ERR_ARGUMENT;
    ledtwin_result result = platform_port.i2c(platform_port.context, (uint8_t)numbers[0], bytes,
                                              1U + write, &bytes[1], !write);
    if (result == LEDTWIN_OK && !write) {
        print_hex(bytes[1], 2);
        print("\n");
    }
    return result;
}

static ledtwin_result scan(void) {
    for (uint8_t address = 0x08; address < 0x78; address++) {
        ledtwin_result result = platform_port.i2c(platform_port.context, address, NULL, 0, NULL, 0);
        if (result == LEDTWIN_ERR_BUS)
            return result;
        if (result != LEDTWIN_OK)
            continue;
        print_hex(address, 2);
        print("\n");
    }
    return LEDTWIN_OK;
}

static ledtwin_result read_pins(const ledtwin_cat9532 *chip) {
    uint16_t levels;
    ledtwin_result result = ledtwin_cat9532_read_pins(chip, &levels);
    if (result != LEDTWIN_OK)
        return result;
    print_hex(levels, 4);
    print("\n");
    return result;
}

static ledtwin_result set_all(const ledtwin_cat9532 *chip, ledtwin_cat9532_mode mode) {
    ledtwin_cat9532_mode modes[16];
    for (unsigned led = 0; led < 16; led++)
        modes[led] = mode;
    return ledtwin_cat9532_set_all(chip, modes);
}

static ledtwin_result read_back(const ledtwin_cat3626 *chip) {
    ledtwin_cat3626_state state;
    ledtwin_result result = ledtwin_cat3626_read(chip, &state);
    if (result != LEDTWIN_OK)
        return result;
    for (unsigned pair = 0; pair < 3; pair++) {
        print_decimal(state.microamps[pair]);
        print(" uA, ");
    }
    print_hex(state.channels, 2);
    print("\n");
    return result;
}

static ledtwin_result for_each_twin(struct app *app, enum command command) {
    ledtwin_result worst = LEDTWIN_OK;
    for (enum twin twin = TWIN_CAT9532; twin < TWINS; twin++) {
        ledtwin_result result = command == INIT ? start_driver(app, twin) : LEDTWIN_OK;
        worst = result > worst ? result : worst;
        if (command == INIT && result == LEDTWIN_OK)
            continue;
        print(twin_names[twin]);
        print(" ");
        if (command == LEDS)
            print_hex(platform_leds(twin), 4);
        print(command == LEDS ? "\n" : "failed\n");
    }
    return worst;
}

static ledtwin_result set_bus(struct app *app, enum command command, uint32_t value) {
    if (command == SPEED ? value != 100 && value != 400 : value > 1)
        return LEDTWIN_ERR_ARGUMENT;
    if (command == SPEED)
        app->slow_bus = value == 100;
    else
        app->twins_off = value == 0;
    platform_set_bus(!app->slow_bus, !app->twins_off);
    return LEDTWIN_OK;
}

static ledtwin_result execute(struct app *app, enum command command, const uint32_t *n) {
    ledtwin_cat400xa *ezdim = &app->cat400xa[(command - LEVEL2) & 1];
    switch (command) {
    case TEST:
        self_test(app);
        return LEDTWIN_OK;
    case DEMO:
        app->demo_running = true;
        return LEDTWIN_OK;
    case LEDS:
    case INIT:
        return for_each_twin(app, command);
    case SCAN:
        return scan();
    case GET:
    case SET:
        return access_register(n, command == SET);
    case SPEED:
    case TWINS_ON:
        return set_bus(app, command, n[0]);
    case MODE:
        return ledtwin_cat9532_set_mode(&app->cat9532, n[0], (ledtwin_cat9532_mode)n[1]);
    case ALL:
        return set_all(&app->cat9532, (ledtwin_cat9532_mode)n[0]);
    case BRIGHTNESS:
        return ledtwin_cat9532_set_brightness(&app->cat9532, n[0], n[1]);
    case BLINK:
        return ledtwin_cat9532_blink(&app->cat9532, n[0], n[1], n[2]);
    case GENERATOR:
        return ledtwin_cat9532_set_generator(&app->cat9532, n[0], n[1], n[2]);
    case WRITE_PIN:
        return ledtwin_cat9532_write_pin(&app->cat9532, n[0], n[1] != 0);
    case READ_PINS:
        return read_pins(&app->cat9532);
    case RESET:
        return ledtwin_cat9532_reset(&app->cat9532);
    case CURRENT:
        return ledtwin_cat3626_set_current(&app->cat3626, n[0], n[1]);
    case CHANNELS:
        return ledtwin_cat3626_set_channels(&app->cat3626, n[0]);
    case RGB:
        return ledtwin_cat3626_set_rgb(&app->cat3626, n[0], n[1], n[2]);
    case READ_BACK:
        return read_back(&app->cat3626);
    case SHUTDOWN:
        return ledtwin_cat3626_shutdown(&app->cat3626);
    case LEVEL2:
    case LEVEL4:
        return ledtwin_cat400xa_set_level(ezdim, n[0]);
    case PERCENT2:
    case PERCENT4:
        return ledtwin_cat400xa_set_brightness(ezdim, n[0]);
    case SHUTDOWN2:
    case SHUTDOWN4:
        return ledtwin_cat400xa_shutdown(ezdim);
    case ENABLE:
        return ledtwin_cm9132_enable(&app->cm9132, n[0] != 0);
    case DIM:
        return ledtwin_cm9132_set_brightness(&app->cm9132, n[0], n[1]);
    case HOLD:
        return ledtwin_cm9132_hold(&app->cm9132, n[0]);
    case FLASH:
        return ledtwin_cm9132_flash(&app->cm9132, n[0], n[1]);
    default:
        print(usages);
        return LEDTWIN_OK;
    }
}

void run_command(struct app *app, const char *line) {
    static const char *const results[] = {
        "ok\n",          "error: out of range\n", "error: shut down; use init or enable\n",
        "error: busy\n", "error: no answer\n",    "error: bus stuck\n",
    };
    uint32_t numbers[MOST_NUMBERS] = {0, 0, 0};
    const char *usage = usages;
    if (!*skip_spaces(line))
        return;
    for (enum command command = HELP; command < COMMAND_COUNT; command++) {
        if (matches(usage, line, numbers)) {
            print(results[execute(app, command, numbers)]);
            return;
        }
        while (*usage++ != '\n')
            continue;
    }
    print("error: unknown command or wrong numbers; try help\n");
}
