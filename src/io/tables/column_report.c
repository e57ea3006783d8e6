/* What the user is told of a table's columns. */
#include <string.h>

#include "io/tables/columns.h"
#include "io/warnings.h"
#include "io/words.h"

static void describe(NameList *list, const Columns *columns, const Column *column,
                     const TableOptions *options)
{
    const char *name = quantity_name(column->quantity);
    char factor[40] = "", divisor[40] = "";
    if (column->factor != 1)
        snprintf(factor, sizeof factor, " x %g", column->factor);
    if (column->quantity == QUANTITY_FORCE || column->quantity == QUANTITY_EXTENSION) {
        bool force = column->quantity == QUANTITY_FORCE;
        name = force ? "s11" : "e11";
        snprintf(divisor, sizeof divisor, " / %g", force ? options->area : options->gauge);
    }
    if (*factor || *divisor || strcmp(column->title.name, name) != 0)
        name_list_add(list, "%s = %s%s%s", name, column_name(columns, column->index).text, factor,
                      divisor);
}

static void report_measures(const Columns *columns, const TableOptions *options)
{
    const Column *strain = columns_find(columns, QUANTITY_STRAIN);
    const Column *stress = columns_find(columns, QUANTITY_STRESS);
    const char *converted = !columns->engineering_stress   ? "strain"
                            : !columns->engineering_strain ? "stress"
                                                           : "strain and stress";
    bool is_own = (!strain || strain->title.is_own) && (!stress || stress->title.is_own);
    bool is_stated = (strain && strain->title.measure) || (stress && stress->title.measure);
    if (columns->is_weighed)
        note(options->notes, columns->file, 0, "force over stress shows that the stress is %s one.",
             columns->engineering_stress ? "an engineering" : "a true");
    if (columns->engineering_strain || columns->engineering_stress)
        note(options->notes, columns->file, 0, "converting engineering %s to true.", converted);
    else if (columns->is_engineering)
        note(options->notes, columns->file, 0,
             "the measures are engineering ones, and --as-is leaves them so.");
    else if (columns->kind == TABLE_PATH && (!is_own || options->is_test))
        note(options->notes, columns->file, 0, "taking the measures as true ones%s",
             is_stated ? ", as the titles say."
             : is_own || columns->is_weighed
                 ? "."
                 : ". If they are engineering ones, as a machine's usually are, give "
                   "--engineering.");
}

/* Where e11 or s11 comes from, if the user may expect otherwise. */
static void report_source(const Columns *columns, Quantity derived, Quantity raw, double size,
                          const char *option, const TableOptions *options)
{
    const Column *direct = columns_find(columns, derived);
    const Column *used = direct ? direct : columns_find(columns, raw);
    int unused = columns_find_titled(columns, raw, false);
    if (!used && unused >= 0 && columns->kind == TABLE_PATH &&
        !columns_ignore(columns, unused, options))
        note(options->notes, columns->file, 0, "to make %s of %s, give %s.", quantity_name(derived),
             column_name(columns, unused).text, option);
    if (direct && size > 0)
        note(options->notes, columns->file, 0, "%s is not used, since %s is already a %s.", option,
             column_name(columns, direct->index).text, is_strain(derived) ? "strain" : "stress");
    int strain = columns_find_titled(columns, QUANTITY_STRAIN, false);
    if (used && used->quantity == QUANTITY_EXTENSION && !used->title.sensor &&
        !options->column[raw] && strain >= 0)
        warning(
            columns->file, 0,
            "%s may be the crosshead's. If %s is the extensometer's, leave out --gauge to read it.",
            column_name(columns, used->index).text, column_name(columns, strain).text);
    if (used && used->title.sensor == SENSOR_CROSSHEAD && !options->judges_gauge)
        warning(
            columns->file, 0,
            "%s follows the crosshead, so it includes the machine's stretch and gives too low an "
            "E. If there is an extensometer's column, name it with --column.",
            column_name(columns, used->index).text);
}

void columns_report(const Columns *columns, const TableOptions *options)
{
    NameList used = {""}, unused = {""};
    for (int i = 0; i < columns->count; i++) {
        if (columns_at(columns, i))
            describe(&used, columns, columns_at(columns, i), options);
        else if ((*columns->title[i] || columns->filled[i]) && !columns_ignore(columns, i, options))
            name_list_add(&unused, "%s", column_name(columns, i).text);
    }
    if (*used.text)
        note(options->notes, columns->file, 0, "reading %s.", used.text);
    report_measures(columns, options);
    report_source(columns, QUANTITY_STRAIN, QUANTITY_EXTENSION, options->gauge, "--gauge", options);
    report_source(columns, QUANTITY_STRESS, QUANTITY_FORCE, options->area, "--area", options);
    for (const Column *column = columns->used; column < columns->used + columns->used_count;
         column++) {
        if (is_stress(column->quantity) && *column->unit.name &&
            strcmp(column->unit.name, "MPa") != 0) {
            note(options->notes, columns->file, 0,
                 "stresses stay in %s, so the material has to be in that unit too.",
                 column->unit.name);
            break;
        }
    }
    const Column *force = columns_find(columns, QUANTITY_FORCE);
    if (force && !*force->unit.name && options->scale[QUANTITY_FORCE] == 0)
        note(options->notes, columns->file, 0,
             "%s has no unit. If it is in kN and you want MPa, give --scale force=1000.",
             column_name(columns, force->index).text);
    const Column *temperature = columns_find(columns, QUANTITY_TEMPERATURE);
    if (temperature && *temperature->unit.name)
        note(options->notes, columns->file, 0,
             "temperatures stay in %s, so the material has to be in that unit too.",
             temperature->unit.name);
    int plastic = columns_find_titled(columns, QUANTITY_STRAIN, true);
    if (options->plastic > 0)
        note(options->notes, columns->file, 0, "adding s11 / %g to the plastic strain.",
             options->plastic);
    else if (plastic >= 0 && !columns_find(columns, QUANTITY_STRAIN))
        note(options->notes, columns->file, 0,
             "to make e11 of %s, give --plastic with Young's modulus.",
             column_name(columns, plastic).text);
    if (*unused.text)
        note(options->notes, columns->file, 0, "columns not used: %s.", unused.text);
}
