#include "io/tables/units.h"

#include <math.h>
#include <string.h>

#include "driver/waypoint.h"
#include "io/words.h"

void simplify(char simple[TITLE_SIZE], const char *text, size_t length, const char *dropped)
{
    static const char *const symbols[][2] = {
        {"σ", "sigma"},  {"Σ", "sigma"},  {"ε", "eps"},   {"ϵ", "eps"},   {"γ", "gamma"},
        {"τ", "tau"},    {"α", "alpha"},  {"µ", "u"},     {"μ", "u"},     {"²", "2"},
        {"₁", "1"},      {"₂", "2"},      {"₃", "3"},     {"°", "deg"},   {"º", "deg"},
        {"\u2013", "-"}, {"\u2014", "-"}, {"\u00a0", ""}, {"Δ", "delta"}, {"∆", "delta"},
        {"’", "'"},      {"ä", "a"},      {"Ä", "a"},     {"à", "a"},     {"é", "e"},
        {"É", "e"},      {"è", "e"},      {"ê", "e"},     {"ö", "o"},     {"ü", "u"},
        {"Ü", "u"},      {"ß", "ss"}};
    size_t used = 0;
    for (const char *end = text + length; text < end && used + sizeof "sigma" < TITLE_SIZE;) {
        int i = (unsigned char)*text < 0x80 ? LENGTH(symbols) : 0;
        while (i < LENGTH(symbols) && !starts_with(text, symbols[i][0]))
            i++;
        if (i < LENGTH(symbols)) {
            used = (size_t)(stpcpy(simple + used, symbols[i][1]) - simple);
            text += strlen(symbols[i][0]);
            continue;
        }
        char c = *text++;
        if (!strchr(dropped, c))
            simple[used++] = (char)(is_letter(c) ? c | ('a' - 'A') : c);
    }
    simple[used] = '\0';
}

static const struct {
    Quantity quantity; /* the first of its kind */
    const char *spellings;
    Unit unit;
} units[] = {
    {QUANTITY_STRAIN, "- 1 / mm/mm m/m in/in cm/cm none unitless dimensionless", {1, "-"}},
    {QUANTITY_STRAIN, "% pct percent prozent pourcent", {1e-2, "%"}},
    {QUANTITY_STRAIN, "‰ mm/m permille millistrain", {1e-3, "mm/m"}},
    {QUANTITY_STRAIN, "um/m ue ueps ustrain microstrain uin/in", {1e-6, "µm/m"}},
    {QUANTITY_STRESS, "pa n/m2", {1, "Pa"}},
    {QUANTITY_STRESS, "kpa kn/m2", {1, "kPa"}},
    {QUANTITY_STRESS, "mpa n/mm2 mn/m2 nmm-2", {1, "MPa"}},
    {QUANTITY_STRESS, "gpa kn/mm2", {1, "GPa"}},
    {QUANTITY_STRESS, "psi lbf/in2", {1, "psi"}},
    {QUANTITY_STRESS, "ksi", {1, "ksi"}},
    {QUANTITY_STRESS, "kgf/mm2 kp/mm2", {1, "kgf/mm²"}},
    {QUANTITY_ANGLE, "deg degree degrees grad", {1, "degrees"}},
    {QUANTITY_ANGLE, "rad radian radians", {180 / M_PI, "rad"}},
    {QUANTITY_ALPHA, "- 1 /", {1, "-"}},
    {QUANTITY_ALPHA, "%", {1e-2, "%"}},
    {QUANTITY_STAGE, "- 1 / #", {1, "-"}},
    {QUANTITY_FORCE, "n", {1, "N"}},
    {QUANTITY_FORCE, "dan", {10, "daN"}},
    {QUANTITY_FORCE, "kn", {1e3, "kN"}},
    {QUANTITY_FORCE, "kgf kp", {9.80665, "kgf"}},
    {QUANTITY_FORCE, "lbf lb lbs", {1, "lbf"}},
    {QUANTITY_FORCE, "kip kips", {1, "kip"}},
    {QUANTITY_EXTENSION, "mm", {1, "mm"}},
    {QUANTITY_EXTENSION, "um", {1, "µm"}},
    {QUANTITY_EXTENSION, "cm", {1, "cm"}},
    {QUANTITY_EXTENSION, "m", {1, "m"}},
    {QUANTITY_EXTENSION, "in inch inches", {1, "in"}},
    {QUANTITY_TIME, "s sec secs second seconds sek h:m:s h:mm:ss hh:mm:ss", {1, "s"}},
    {QUANTITY_TIME, "ms msec", {1e-3, "ms"}},
    {QUANTITY_TIME, "min mins minutes", {60, "min"}},
    {QUANTITY_TIME, "h hr hrs hours std", {3600, "h"}},
    {QUANTITY_TEMPERATURE, "degc c celsius gradc ℃", {1, "°C"}},
    {QUANTITY_TEMPERATURE, "k degk kelvin", {1, "K"}},
    {QUANTITY_TEMPERATURE, "degf f fahrenheit", {1, "°F"}},
    {QUANTITY_CYCLE, "cycles", {1, "cycles"}},
    {QUANTITY_CYCLE, "segments", {0.5, "segments"}},
    {QUANTITY_COUNT, "v mv nm nmm knm hz count", {1, ""}},
};

void simplify_unit(char simple[TITLE_SIZE], const char *text)
{
    simplify(simple, text, strlen(text), " \t[](){}^*.");
}

bool unit_read(const char *text, Quantity quantity, Unit *unit)
{
    char simple[TITLE_SIZE];
    simplify_unit(simple, text);
    *unit = (Unit){1, ""};
    if (!*simple || (is_strain(quantity) && strcmp(simple, "strain") == 0))
        return true;
    if (quantity >= QUANTITY_STRAIN + DIRECT_COUNT && is_strain(quantity) &&
        strcmp(simple, "rad") == 0)
        return true;
    Quantity kind = is_strain(quantity)   ? QUANTITY_STRAIN
                    : is_stress(quantity) ? QUANTITY_STRESS
                                          : quantity;
    for (int i = 0; i < LENGTH(units); i++) {
        if (units[i].quantity == kind && is_listed(simple, units[i].spellings)) {
            *unit = units[i].unit;
            return true;
        }
    }
    return false;
}

bool is_unit_of(const char *text, Quantity quantity)
{
    Unit unit;
    return unit_read(text, quantity, &unit) && *unit.name;
}

bool is_known_unit(const char *text)
{
    char simple[TITLE_SIZE];
    simplify_unit(simple, text);
    for (int i = 0; i < LENGTH(units); i++)
        if (is_listed(simple, units[i].spellings))
            return true;
    return false;
}

bool looks_like_unit(const char *text)
{
    return *text == '[' || *text == '(' || is_known_unit(text);
}
