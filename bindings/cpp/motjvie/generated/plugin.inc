// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit Plugin(detail::Empty) {}

/// The name that the plugin gives itself.
std::string name() const {
    return detail::read_text([&](auto... out) { call(motjvie_plugin_get_name, out...); });
}
