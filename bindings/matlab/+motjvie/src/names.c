/* The header's constants under their MATLAB names. */

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "gateway.h"

static const struct {
    const char *name;
    double value;
} CONSTANTS[] = {
#define CONSTANT(name) {#name, MOTJVIE_##name},
#include "constants.h"
#undef CONSTANT
};

bool next_member(const char *group, size_t *cursor, member *out) {
    for (; *cursor < sizeof CONSTANTS / sizeof *CONSTANTS; ++*cursor) {
        const char *from = CONSTANTS[*cursor].name;
        if (strncmp(from, group, strlen(group)) != 0) continue;
        size_t len = 0;
        for (from += strlen(group); *from && len + 1 < sizeof out->name; from++) {
            if (*from != '_') out->name[len] = len > 0 && from[-1] == '_' ? *from : (char)tolower(*from);
            len += *from != '_';
        }
        out->name[len] = '\0';
        out->value = (int32_t)CONSTANTS[(*cursor)++].value;
        return true;
    }
    return false;
}

member find_member(const char *group, int32_t value) {
    member found;
    for (size_t cursor = 0; next_member(group, &cursor, &found);) {
        if (found.value == value) return found;
    }
    return (member){"unknown", value};
}

static bool equal_but_for_case(const char *a, const char *b) {
    while (*a && tolower((unsigned char)*a) == tolower((unsigned char)*b)) a++, b++;
    return !*a && !*b;
}

int32_t get_choice(const call *c, int i, const char *name, const char *group) {
    const char *text = get_text(c, i, name);
    char choices[512] = "";
    member choice;
    for (size_t cursor = 0; next_member(group, &cursor, &choice);) {
        if (equal_but_for_case(text, choice.name)) return choice.value;
        const size_t len = strlen(choices);
        snprintf(choices + len, sizeof choices - len, "%s'%s'", len ? ", " : "", choice.name);
    }
    REFUSE("%s is '%s'; choose one of %s", name, text, choices);
    return 0;
}

void put_choice(call *c, int i, const char *group, int32_t value) {
    const member named = find_member(group, value);
    put(c, i, mxCreateString(named.name));
}
