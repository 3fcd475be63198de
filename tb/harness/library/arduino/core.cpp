// Pins, time, arithmetic and Serial, and the calls of <ledtwin/arduino.h>.
#include "library/mcu.h"

#include <Wire.h>
#include <ledtwin/arduino.h>

namespace {

constexpr uint64_t NS_PER_US = 1000, NS_PER_MS = 1000000;

// As on an AVR, one bit is both an output's level and an input's pull-up.
struct Pin {
    bool output, high;
    bool value_given;
    int value;
};

Pin pins[MCU_PINS];
unsigned random_state = 1;

std::string &typed() {
    static std::string text;
    return text;
}

void apply(uint8_t number) {
    const Pin &pin = pins[number];
    bool pulled_up = pin.high && !ledtwin_mcu_is_on_bus(number);
    ledtwin_mcu_drive(number, pin.output  ? (pin.high ? LEDTWIN_BENCH_HIGH : LEDTWIN_BENCH_LOW)
                              : pulled_up ? LEDTWIN_BENCH_HIGH
                                          : LEDTWIN_BENCH_RELEASED);
    ledtwin_mcu_spend_pin_time();
}

} // namespace

HardwareSerial Serial;

void ledtwin_arduino_attach(ledtwin_bench *bench) {
    if (ledtwin_mcu_attach(bench)) {
        memset(pins, 0, sizeof pins);
        random_state = 1;
        typed().clear();
        Serial = HardwareSerial();
        Wire = TwoWire();
    }
    if (!bench)
        return;
    ledtwin_mcu_wire(SDA, "sda");
    ledtwin_mcu_wire(SCL, "scl");
}

bool ledtwin_arduino_pin(unsigned number, const char *name) {
    // On many boards these two numbers are ordinary pins.
    if (number == SDA || number == SCL)
        ledtwin_mcu_unwire_bus(number);
    return ledtwin_mcu_wire(number, name);
}

void ledtwin_arduino_input(unsigned number, int value) {
    if (number >= MCU_PINS)
        return;
    pins[number].value_given = true;
    pins[number].value = value;
}

void ledtwin_arduino_loop(void (*loop)(void), uint32_t milliseconds) {
    uint64_t end = ledtwin_mcu_now() + milliseconds * NS_PER_MS;
    do
        loop();
    while (ledtwin_mcu_poll_clock() < end);
}

void ledtwin_arduino_type(const char *text) {
    typed() += text;
}

void pinMode(uint8_t pin, uint8_t mode) {
    pins[pin].output = mode == OUTPUT;
    if (mode != OUTPUT)
        pins[pin].high = mode == INPUT_PULLUP;
    ledtwin_mcu_written_as_input(pin, nullptr);
    apply(pin);
}

void digitalWrite(uint8_t pin, uint8_t level) {
    bool pulsed = !pins[pin].output && pins[pin].high && level == LOW;
    if (!ledtwin_mcu_is_wired(pin) && pin != LED_BUILTIN)
        ledtwin_mcu_warn("unwired-pin", "pin %u is written, but leads to no chip", pin);
    else if (pulsed && ledtwin_mcu_is_wired(pin) && !ledtwin_mcu_is_on_bus(pin))
        ledtwin_mcu_warn("pin-not-output",
                         "pin %u is an input, so digitalWrite() only switches its pull-up", pin);
    pins[pin].high = level != LOW;
    char complaint[64];
    snprintf(complaint, sizeof complaint, "pin %u is an input, so only its pull-up holds it high",
             pin);
    ledtwin_mcu_written_as_input(pin, !pins[pin].output && level != LOW ? complaint : nullptr);
    apply(pin);
}

int digitalRead(uint8_t pin) {
    const Pin &state = pins[pin];
    ledtwin_mcu_spend_pin_time();
    return ledtwin_mcu_read(pin,
                            state.value_given && !state.output ? state.value != 0 : state.high);
}

void analogWrite(uint8_t pin, int duty) {
    if (duty > 0 && duty < 255 && ledtwin_mcu_is_wired(pin))
        ledtwin_mcu_warn("not-simulated",
                         "analogWrite(%u, %d) needs a timer; the pin is held at the nearer level",
                         pin, duty);
    pins[pin].output = true;
    digitalWrite(pin, duty >= 128);
}

int analogRead(uint8_t pin) {
    // A channel's number stands for its pin.
    uint8_t number = pin <= A5 - A0 ? static_cast<uint8_t>(A0 + pin) : pin;
    ledtwin_mcu_spend_pin_time();
    return pins[number].value_given ? pins[number].value : 1023 * ledtwin_mcu_read(number, false);
}

void delay(unsigned long milliseconds) {
    ledtwin_mcu_wait(static_cast<uint32_t>(milliseconds) * NS_PER_MS);
}

void delayMicroseconds(unsigned int microseconds) {
    ledtwin_mcu_wait(microseconds * NS_PER_US);
}

void _delay_us(double microseconds) {
    ledtwin_mcu_wait(static_cast<uint64_t>(ceil(fmin(fmax(microseconds, 0), 1e15) * 1e3)));
}

void _delay_ms(double milliseconds) {
    _delay_us(milliseconds * 1e3);
}

unsigned long millis(void) {
    return ledtwin_mcu_poll_ticks();
}

unsigned long micros(void) {
    return ledtwin_mcu_poll_clock() / NS_PER_US;
}

// A sketch may have its own.
__attribute__((weak)) void yield(void) {
    ledtwin_mcu_poll_clock();
}

long map(long value, long from_low, long from_high, long to_low, long to_high) {
    long span = from_high - from_low;
    return span == 0 ? to_low : to_low + (value - from_low) * (to_high - to_low) / span;
}

long random(long beyond) {
    return beyond > 0 ? rand_r(&random_state) % beyond : 0;
}

long random(long least, long beyond) {
    return least + random(beyond - least);
}

void randomSeed(unsigned long seed) {
    random_state = static_cast<unsigned>(seed);
}

int HardwareSerial::available() {
    return static_cast<int>(typed().size());
}

int HardwareSerial::peek() {
    return typed().empty() ? -1 : static_cast<unsigned char>(typed()[0]);
}

int HardwareSerial::read() {
    int next = peek();
    typed().erase(0, 1);
    return next;
}

int HardwareSerial::availableForWrite() {
    return 63;
}

void HardwareSerial::flush() {
    fflush(stdout);
}

size_t HardwareSerial::write(uint8_t value) {
    return putchar(value) != EOF;
}
