#include "io/tables/titles.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "driver/waypoint.h"
#include "io/words.h"

const char *quantity_name(Quantity quantity)
{
    static const char *const others[] = {"angle", "time",  "temperature", "alpha",
                                         "stage", "force", "extension",   "cycle"};
    if (is_strain(quantity))
        return strain_name((int)quantity - QUANTITY_STRAIN);
    if (is_stress(quantity))
        return stress_name((int)quantity - QUANTITY_STRESS);
    return others[quantity - QUANTITY_ANGLE];
}

Quantity quantity_named(const char *name, size_t length)
{
    Quantity quantity = 0;
    while (quantity < QUANTITY_COUNT && (strlen(quantity_name(quantity)) != length ||
                                         strncasecmp(quantity_name(quantity), name, length) != 0))
        quantity++;
    return quantity;
}

/* The words of titles, as `simplify` leaves them: English, German and French. */
static const char true_words[] = "true logarithmic log wahre vraie rationnelle";
static const char engineering_words[] =
    "engineering eng nominale nominal nominelle nom technische techn tech conventionnelle";
static const char tensile_words[] =
    "tensile zug detraction entraction"; /* a machine's: engineering */
static const char compressive_words[] = "compressive decompression encompression compression druck";
static const char axial_words[] = "axiale axial longitudinale longitudinal langs standard ch1";
static const char gauge_words[] =
    "extensometer1 extensometer extensometre extenso videoaxialstrain1 videoaxialstrain "
    "axialstrain axialstrain1 ext1 dic strain1 strain2 dehnung1 dehnung2 deformation1 deformation2 "
    "video ave2 ave";
static const char gauge_qualifiers[] =
    "extensometer1 extensometer extensometre video dic gaugelength gagelength gauge1 gauge gage";
static const char crosshead_words[] = "crosshead displacement disp extension position stroke "
                                      "traversenweg traverse verfahrweg weg deplacement";
static const char dropped_marks[] = " _-.,:/'\"`*$\\{}()[]";

enum {
    RANK_CROSSHEAD = 0,
    RANK_VAGUE = 2, /* a word with other meanings too */
    RANK_TRUE = 4,  /* worked out from another column, which tells the force too */
    RANK_USUAL = 6,
    RANK_GAUGE = 8
};

static const struct {
    const char *names;
    Quantity quantity;
    Measure measure;
    Sensor sensor;
    int rank;
} vocabulary[] = {
    {"estrain", QUANTITY_STRAIN, MEASURE_ENGINEERING, SENSOR_UNSTATED, RANK_USUAL},
    {"estress nennspannung", QUANTITY_STRESS, MEASURE_ENGINEERING, SENSOR_UNSTATED, RANK_USUAL},
    {"tstrain umformgrad", QUANTITY_STRAIN, MEASURE_TRUE, SENSOR_UNSTATED, RANK_USUAL},
    {"tstress", QUANTITY_STRESS, MEASURE_TRUE, SENSOR_UNSTATED, RANK_USUAL},
    {"strain1 strain2 dehnung1 dehnung2 deformation1 deformation2 videoaxialstrain "
     "videoaxialstrain1 ext1strain",
     QUANTITY_STRAIN, MEASURE_UNSTATED, SENSOR_GAUGE, RANK_USUAL},
    {"deformation verformung", QUANTITY_STRAIN, MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL - 1},
    {"contrainte", QUANTITY_STRESS, MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL},
    {"force load kraft testforce prufkraft pruefkraft loadcell belastung effort", QUANTITY_FORCE,
     MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL},
    {"charge last", QUANTITY_FORCE, MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_VAGUE},
    {"extensometer extensometer1 extensometre extenso ext1 clipgauge clipgage "
     "dehnungsaufnehmer "
     "ansatzaufnehmer feindehnung wegaufnehmer",
     QUANTITY_EXTENSION, MEASURE_UNSTATED, SENSOR_GAUGE, RANK_USUAL},
    {"standardtravel standardweg coursestandard", QUANTITY_EXTENSION, MEASURE_UNSTATED,
     SENSOR_GAUGE, RANK_USUAL - 1}, /* Zwick's extensometer, if one is fitted */
    {"extension elongation", QUANTITY_EXTENSION, MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL},
    {"primaryextension ext deltal allongement verlangerung verlaengerung langenanderung "
     "laengenaenderung",
     QUANTITY_EXTENSION, MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL - 1},
    {"displacement disp crosshead crossheadtravel crossheaddisplacement stroke travel weg "
     "verfahrweg traversenweg traverse hub deplacement course coursetraverse deplacementtraverse",
     QUANTITY_EXTENSION, MEASURE_UNSTATED, SENSOR_CROSSHEAD, RANK_USUAL},
    {"position", QUANTITY_EXTENSION, MEASURE_UNSTATED, SENSOR_CROSSHEAD, RANK_VAGUE},
    {"cycle cycles cyclenumber cycleno cyclenr cycle# ncycle ncycles cyclecount cyclecounter "
     "cycleindex numberofcycles zyklus zyklen zykluszahl zyklenzahl zyklusnummer zyklusnr "
     "lastspiel "
     "lastspiele lastspielzahl lastwechsel schwingspiel schwingspiele schwingspielzahl "
     "nombredecycles numerodecycle",
     QUANTITY_CYCLE, MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL},
    {"elapsedcycles segment segments segmentcount halfcycle halfcycles", QUANTITY_CYCLE,
     MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_VAGUE},
    {"runningtime", QUANTITY_TIME, MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL + 1},
    {"time testtime elapsedtime zeit prufzeit pruefzeit versuchszeit laufzeit gesamtzeit temps "
     "tempsdessai tempstotal tempsecoule duree",
     QUANTITY_TIME, MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL},
    {"specimentemperature sampletemperature probentemperatur temperatureeprouvette",
     QUANTITY_TEMPERATURE, MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL + 1},
    {"temperature temp temperatur temperature1 temp1 thermocouple", QUANTITY_TEMPERATURE,
     MEASURE_UNSTATED, SENSOR_UNSTATED, RANK_USUAL},
};

/* Parts "Stress [MPa]", "Stress in MPa", "stress_MPa" and "Strain/%", and returns the length of
 * the name. */
static size_t split_unit(const char *text, char unit[TITLE_SIZE])
{
    size_t length = strlen(text);
    *unit = '\0';
    if (length > 0 && (text[length - 1] == ']' || text[length - 1] == ')')) {
        const char *opening = strrchr(text, text[length - 1] == ']' ? '[' : '(');
        if (!opening)
            return length;
        char word[TITLE_SIZE];
        simplify_unit(word, opening);
        if (is_listed(word, true_words) || is_listed(word, engineering_words))
            return length;
        snprintf(unit, TITLE_SIZE, "%.*s", (int)(text + length - opening - 2), opening + 1);
        return (size_t)(opening - text);
    }
    for (size_t at = 0; at < length; at++) {
        bool parted = at == 0 || text[at] == '%' || strchr(" _/,", text[at - 1]);
        bool is_initial = at > 0 && !text[at + 1] && strchr("cCfF", text[at]); /* "Force F" */
        if (!parted || is_initial || is_digit(text[at]) || !is_known_unit(text + at))
            continue;
        snprintf(unit, TITLE_SIZE, "%s", text + at);
        return at > 4 && (strncasecmp(text + at - 4, " in ", 4) == 0 ||
                          strncasecmp(text + at - 4, " en ", 4) == 0)
                   ? at - 4
                   : at;
    }
    return length;
}

/* Drops the mark of a comment before a title, and a numbered label after its unit, as in
 * "% Force (N) Run #2". */
static char *without_labels(char *text)
{
    text += starts_with(text, "% ") && is_letter(text[2]) ? 2 : 0;
    char *opening = text + strcspn(text, "(["), *closing = opening + strcspn(opening, ")]");
    if (!*closing || strpbrk(closing, "([") || !strpbrk(closing, "0123456789"))
        return text;
    char kept = closing[1];
    closing[1] = '\0';
    if (!is_known_unit(opening))
        closing[1] = kept;
    return text;
}

/* Removes one of the words from either end of a name. */
static bool strip(char *name, const char *words)
{
    size_t length = strlen(name);
    while (*words) {
        size_t word = strcspn(words, " ");
        if (word < length && memcmp(name, words, word) == 0) {
            memmove(name, name + word, length - word + 1);
            return true;
        }
        if (word < length && memcmp(name + length - word, words, word) == 0) {
            name[length - word] = '\0';
            return true;
        }
        words += word + (words[word] == ' ');
    }
    return false;
}

/* Removes an index such as 12 or xy, and returns its component; or -1. */
static int strip_component(char *name)
{
    static const char *const indices[COMPONENT_COUNT] = {
        "11 xx", "22 yy", "33 zz", "12 21 xy yx", "13 31 xz zx", "23 32 yz zy"};
    size_t length = strlen(name);
    for (int component = 0; length > 2 && component < COMPONENT_COUNT; component++) {
        if (is_listed(name + length - 2, indices[component])) {
            name[length - 2] = '\0';
            return component;
        }
    }
    return -1;
}

static Quantity find_tensor_component(char *name, bool qualified, bool *unclear_shear)
{
    int component = strip_component(name);
    if (component < 0 && !qualified && strlen(name) < 3)
        return QUANTITY_COUNT; /* E is a modulus, and s is seconds */
    int direct = component < 0 ? 0 : component, shear = component < 0 ? DIRECT_COUNT : component;
    if (is_listed(name, "e le eps epsilon strain dehnung")) {
        *unclear_shear = direct >= DIRECT_COUNT;
        return (Quantity)(QUANTITY_STRAIN + direct);
    }
    if (is_listed(name, "s sig sigma stress stress1 spannung"))
        return (Quantity)(QUANTITY_STRESS + direct);
    if (shear >= DIRECT_COUNT && is_listed(name, "g gam gamma shearstrain"))
        return (Quantity)(QUANTITY_STRAIN + shear);
    if (shear >= DIRECT_COUNT && is_listed(name, "tau shearstress"))
        return (Quantity)(QUANTITY_STRESS + shear);
    return QUANTITY_COUNT;
}

/* Whether a title starts or ends with a word of one letter, as e_true does and "Totals" does not.
 */
static bool has_lone_letter(const char *text, size_t length)
{
    while (length > 0 && !is_letter(text[length - 1]))
        length--;
    return length > 1 && (!is_letter(text[1]) || !is_letter(text[length - 2]));
}

static bool look_up(Title *title, const char *name)
{
    for (int i = 0; i < LENGTH(vocabulary); i++) {
        if (!is_listed(name, vocabulary[i].names))
            continue;
        title->quantity = vocabulary[i].quantity;
        title->rank = vocabulary[i].rank;
        title->measure = title->measure ? title->measure : vocabulary[i].measure;
        title->sensor = title->sensor ? title->sensor : vocabulary[i].sensor;
        return true;
    }
    return false;
}

static bool strip_measure(Title *title, char *name)
{
    if (strip(name, true_words))
        title->measure = MEASURE_TRUE;
    else if (strip(name, engineering_words))
        title->measure = MEASURE_ENGINEERING;
    else
        return false;
    return true;
}

/* Takes qualifiers off either end of a name until what is left is known. */
static void find_meaning(Title *title, const char *text, size_t length)
{
    char name[TITLE_SIZE];
    simplify(name, text, length, dropped_marks);
    bool qualified = false, is_tensile = false;
    title->rank = RANK_USUAL;
    while (!look_up(title, name)) {
        if (strip(name, "plastic plastische plastique")) {
            title->plastic = true;
        } else if (strip(name, tensile_words)) {
            qualified = is_tensile = true;
        } else if (strip(name, compressive_words)) {
            qualified = is_tensile = title->is_compressive = true;
        } else if (strip(name, "totale total gesamt") || strip_measure(title, name) ||
                   strip(name, axial_words)) {
            qualified = true;
        } else if (strip(name, gauge_qualifiers)) {
            title->sensor = SENSOR_GAUGE;
        } else if (strip(name, "crosshead stroke traversen disp")) {
            title->sensor = SENSOR_CROSSHEAD;
        } else {
            title->quantity =
                is_listed(name, "angle alpha stage")
                    ? quantity_named(name, strlen(name))
                    : find_tensor_component(name, qualified && has_lone_letter(text, length),
                                            &title->unclear_shear);
            break;
        }
    }
    if (is_tensile && !title->measure)
        title->measure = MEASURE_ENGINEERING;
    title->rank += is_tensile && title->quantity == QUANTITY_EXTENSION; /* it is zeroed */
}

/* What stands in brackets that are not the unit's: a measure, a sensor, or a channel with a colon,
 * as in "Load(8800:Load)". False for anything else. */
static bool read_remark(Title *title, const char *text, size_t length)
{
    char remark[TITLE_SIZE];
    simplify(remark, text, length, dropped_marks);
    if (is_listed(remark, true_words))
        title->measure = MEASURE_TRUE;
    else if (is_listed(remark, engineering_words))
        title->measure = MEASURE_ENGINEERING;
    else if (is_listed(remark, gauge_words))
        title->sensor = SENSOR_GAUGE;
    else if (is_listed(remark, crosshead_words))
        title->sensor = SENSOR_CROSSHEAD;
    else
        return memchr(text, ':', length) && !is_known_unit(text);
    return true;
}

/* Machines keep a channel's name when they show it in another kind of unit, and one letter says
 * nothing without its unit. */
static void heed_unit(Title *title, const char *unit)
{
    if (title->quantity == QUANTITY_COUNT && is_unit_of(unit, QUANTITY_CYCLE)) {
        title->quantity = QUANTITY_CYCLE;
        title->rank = RANK_VAGUE;
        return;
    }
    if (title->quantity == QUANTITY_COUNT && !title->name[1]) {
        title->rank = RANK_VAGUE;
        if (*title->name == 'f' && is_unit_of(unit, QUANTITY_FORCE))
            title->quantity = QUANTITY_FORCE;
        else if (*title->name == 't' && is_unit_of(unit, QUANTITY_TIME))
            title->quantity = QUANTITY_TIME;
        else if (*title->name == 't' && is_unit_of(unit, QUANTITY_TEMPERATURE))
            title->quantity = QUANTITY_TEMPERATURE;
        return;
    }
    if (title->quantity == QUANTITY_FORCE && is_unit_of(unit, QUANTITY_STRESS))
        title->quantity = QUANTITY_STRESS;
    else if (title->quantity == QUANTITY_EXTENSION && is_unit_of(unit, QUANTITY_STRAIN))
        title->quantity = QUANTITY_STRAIN;
    else if (title->quantity == QUANTITY_STRAIN && !title->is_own && !title->plastic &&
             is_unit_of(unit, QUANTITY_EXTENSION))
        title->quantity = QUANTITY_EXTENSION;
    else
        return;
    title->measure = title->measure ? title->measure : MEASURE_ENGINEERING;
    title->rank--;
}

static void settle(Title *title)
{
    if (title->quantity >= QUANTITY_STRAIN + DIRECT_COUNT && is_strain(title->quantity) &&
        title->measure == MEASURE_ENGINEERING)
        title->unclear_shear = false;
    if (title->plastic && title->quantity != QUANTITY_STRAIN)
        title->quantity = QUANTITY_COUNT;
    if (title->measure == MEASURE_TRUE)
        title->rank += RANK_TRUE - RANK_USUAL;
    if (title->sensor)
        title->rank += (title->sensor == SENSOR_GAUGE ? RANK_GAUGE : RANK_CROSSHEAD) - RANK_USUAL;
}

/* East Asian keyboards give brackets, letters and digits in wide forms. */
static void make_narrow(char *text)
{
    enum {
        FIRST_WIDE = 0xff01,
        LAST_WIDE = 0xff5e,
        WIDE_SPACE = 0x3000
    };
    char *to = text;
    unsigned code;
    for (int length; *text && (length = utf8_decode(text, &code)) > 0; text += length) {
        if (code == WIDE_SPACE) {
            *to++ = ' ';
        } else if (code >= FIRST_WIDE && code <= LAST_WIDE) {
            *to++ = (char)(code - FIRST_WIDE + '!');
        } else {
            memmove(to, text, (size_t)length);
            to += length;
        }
    }
    *to = '\0';
}

Title title_read(const char *text, const char *unit)
{
    char whole[TITLE_SIZE];
    copy_printable(whole, sizeof whole, text);
    make_narrow(whole);
    const char *printable = without_labels(whole);
    Title title = {0};
    size_t length = split_unit(printable, title.unit);
    simplify(title.name, printable, length, dropped_marks);
    title.is_own = quantity_named(title.name, strlen(title.name)) < QUANTITY_ANGLE;
    if (read_remark(&title, title.unit, strlen(title.unit)))
        *title.unit = '\0';
    size_t stem = strcspn(printable, "([");
    if (stem > 0 && stem < length && read_remark(&title, printable + stem, length - stem))
        length = stem;
    find_meaning(&title, printable, length);
    unit = is_known_unit(title.unit) ? title.unit : unit;
    if (looks_like_unit(unit))
        copy_printable(title.any_unit, sizeof title.any_unit, unit);
    Quantity named = title.quantity;
    heed_unit(&title, unit);
    title.has_unit = is_unit_of(unit, title.quantity);
    title.is_length = named == QUANTITY_STRAIN && title.quantity == QUANTITY_EXTENSION;
    settle(&title);
    return title;
}

bool title_is(const char *title, const char *wanted)
{
    char whole[TITLE_SIZE], wanted_whole[TITLE_SIZE];
    simplify(whole, title, strlen(title), " \t_");
    simplify(wanted_whole, wanted, strlen(wanted), " \t_");
    if (*whole && strcmp(whole, wanted_whole) == 0)
        return true;
    char narrow[TITLE_SIZE];
    copy_printable(narrow, sizeof narrow, wanted);
    make_narrow(narrow);
    simplify(wanted_whole, narrow, strlen(narrow), dropped_marks);
    return *wanted_whole && strcmp(title_read(title, "").name, wanted_whole) == 0;
}

int column_numbered(const char *wanted)
{
    size_t digits = strspn(wanted, "0123456789");
    if (digits == 0 || digits > 9 || wanted[digits])
        return -1;
    return (int)strtol(wanted, NULL, 10) - 1;
}
