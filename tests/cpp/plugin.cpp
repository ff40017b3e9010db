// A plugin with all three kinds, each of which fails with its kind and its parameters as the message.

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <motjvie_plugin.h>

namespace {

template <class Table> Table table() {
    Table made{};
    made.size = sizeof made;
    made.create = [](void *, const char *parameters, void **state, char *, size_t) {
        *state = strdup(parameters);
        return *state == nullptr ? 1 : 0;
    };
    made.destroy = std::free;
    return made;
}

int32_t refuse(const char *kind, void *state, char *error, size_t error_len) {
    std::snprintf(error, error_len, "%s got %s", kind, static_cast<char *>(state));
    return 1;
}

} // namespace

const motjvie_plugin_table *motjvie_plugin_entry() {
    static auto excitation = table<motjvie_excitation_table>();
    static auto filter = table<motjvie_filter_table>();
    static auto integrator = table<motjvie_integrator_table>();
    excitation.field = [](void *state, auto, auto, auto, auto, auto, char *error, size_t len) {
        return refuse("field", state, error, len);
    };
    filter.taps = [](void *state, auto, auto, auto, auto, auto, auto, char *error, size_t len) {
        return refuse("taps", state, error, len);
    };
    integrator.elements = [](void *state, auto, auto, auto, auto, auto, auto, char *error, size_t len) {
        return refuse("elements", state, error, len);
    };
    static const motjvie_plugin_table all{MOTJVIE_PLUGIN_ABI_VERSION, sizeof all, "echo", &excitation, &filter,
                                          &integrator};
    return &all;
}
