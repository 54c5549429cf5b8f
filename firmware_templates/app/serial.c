#include "serial.h"

#include "hal.h"

typedef struct {
    char text[64];
    uint32_t length;
} line_t;

static void add_text(line_t *line, const char *text) {
    for (; (*text != '\0') && (line->length < sizeof line->text); text++) {
        line->text[line->length++] = *text;
    }
}

static void add_number(line_t *line, uint32_t value) {
    char digits[11];
    uint32_t first = sizeof digits - 1U;
    digits[first] = '\0';
    do {
        digits[--first] = (char)('0' + (value % 10U));
        value /= 10U;
    } while (value > 0U);
    add_text(line, &digits[first]);
}

static void begin(line_t *line, const char *text) {
    line->length = 0U;
    add_text(line, text);
}

static void send(line_t *line) {
    add_text(line, "\r\n");
    hal_uart_write(line->text, line->length);
}

void serial_boot(bool by_watchdog) {
    line_t line;
    begin(&line, CONFIG_RECORDER ? "R,1," : "B,1,");
    add_text(&line, CONFIG_MODEL_TEXT);
    add_text(&line, by_watchdog ? ",watchdog" : ",power");
    send(&line);
}

void serial_start(void) {
    line_t line;
    begin(&line, "S");
    send(&line);
}

void serial_decision(uint32_t samples, const fog_decision_t *decision) {
    const int32_t score = decision->score;
    line_t line;
    begin(&line, "D,");
    add_number(&line, samples);
    add_text(&line, (score < 0) ? ",-" : ",");
    add_number(&line, (score < 0) ? (0U - (uint32_t)score) : (uint32_t)score);
    add_text(&line, decision->freeze ? ",1" : ",0");
    add_text(&line, decision->cue ? ",1," : ",0,");
    add_number(&line, decision->state);
    send(&line);
}

void serial_code(char letter, uint32_t number) {
    const char start[] = {letter, ',', '\0'};
    line_t line;
    begin(&line, start);
    add_number(&line, number);
    send(&line);
}
