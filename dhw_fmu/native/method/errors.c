#include "errors.h"

#include <float.h>
#include <stdarg.h>

#include "portable.h"

typedef struct {
    char *at, *end;
} Writer;

static void put(Writer *writer, char letter) {
    if (writer->at < writer->end) *writer->at++ = letter;
}

static void put_text(Writer *writer, const char *text) {
    while (*text) put(writer, *text++);
}

static double power_of_ten(int exponent) {
    double power = 1;
    while (exponent-- > 0) power *= 10;
    return power;
}

/* At least `count` digits, with a point before the last `decimals`. */
static void put_digits(Writer *writer, int64_t number, int count, int decimals, bool grouped) {
    char digits[32];
    int length = 0;
    for (; number || length < count; number /= 10) digits[length++] = (char)('0' + number % 10);
    while (length--) {
        put(writer, digits[length]);
        if (length && length == decimals) put(writer, '.');
        if (length && grouped && length % 3 == 0) put(writer, ' ');
    }
}

static void put_positive(Writer *writer, double value, int digits) {
    int exponent = 0, beyond = value < 1e-200 ? -200 : 0; /* so that no power overflows */
    value *= power_of_ten(-beyond);
    while (value >= power_of_ten(exponent + 1)) exponent++;
    while (exponent <= 0 && value * power_of_ten(-exponent) < 1) exponent--;
    int decimals = digits - 1 - exponent;
    int64_t number = rounded(value * power_of_ten(decimals) / power_of_ten(-decimals));
    exponent += beyond;
    if ((double)number >= power_of_ten(digits)) number /= 10, exponent++;
    bool plain = exponent >= -4 && exponent < digits;
    for (decimals = digits - 1 - (plain ? exponent : 0); decimals && number % 10 == 0; decimals--)
        number /= 10;
    put_digits(writer, number, decimals + 1, decimals, false);
    if (plain) return;
    put_text(writer, exponent < 0 ? "e-" : "e+");
    put_digits(writer, exponent < 0 ? -exponent : exponent, 2, 0, false);
}

static void put_number(Writer *writer, double value, int digits) {
    if (value < 0) put(writer, '-'), value = -value;
    if (value > 0 && value <= DBL_MAX)
        put_positive(writer, value, digits);
    else
        put_text(writer, value == 0 ? "0" : value > 0 ? "inf" : "nan");
}

bool say(Message *message, const char *format, ...) {
    Writer writer = {message->text, message->text + sizeof message->text - 1};
    va_list values;
    va_start(values, format);
    for (const char *c = format; *c; c++) {
        if (*c != '%') {
            put(&writer, *c);
            continue;
        }
        int digits = 0;
        while (*++c >= '0' && *c <= '9') digits = 10 * digits + *c - '0';
        if (*c == 's') put_text(&writer, va_arg(values, const char *));
        if (*c == 'g') put_number(&writer, va_arg(values, double), digits ? digits : 6);
        if (*c == '\'') put_digits(&writer, rounded(va_arg(values, double)), 1, 0, true);
    }
    va_end(values);
    *writer.at = 0;
    return caused_by(message, CAUSE_OTHER, 0, 0);
}

bool caused_by(Message *message, Cause cause, double first_figure, double second_figure) {
    message->cause = cause;
    message->figures[0] = first_figure;
    message->figures[1] = second_figure;
    return false;
}

bool say_out_of_memory(Message *message) {
    say(message, OUT_OF_MEMORY);
    return caused_by(message, CAUSE_MEMORY, 0, 0);
}
