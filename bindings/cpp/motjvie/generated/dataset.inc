// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit Dataset(detail::Empty) {}

/// The names of its entries, separated by spaces.
std::string names() const {
    return detail::read_text([&](auto... out) { call(motjvie_dataset_get_names, out...); });
}

/// An entry's text. A list of texts has one on each line.
std::string text(const std::string &name) const {
    return detail::read_text([&](auto... out) { call(motjvie_dataset_get_text, detail::text("name", name), out...); });
}
