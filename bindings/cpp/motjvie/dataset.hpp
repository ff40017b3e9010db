// Results as named numbers, arrays and texts.

#ifndef MOTJVIE_DATASET_HPP
#define MOTJVIE_DATASET_HPP

#include "handle.hpp"

namespace motjvie {

class Dataset : public detail::Handle<motjvie_dataset, motjvie_dataset_destroy> {
public:
#include "generated/dataset.inc"

    /// An entry's extents, fastest first. One value has none.
    std::vector<std::int64_t> extents(const std::string &name) const {
        std::vector<std::int64_t> all(4);
        std::int32_t rank = 0;
        call(motjvie_dataset_get_layout, detail::text("name", name), nullptr, &rank, all.data());
        all.resize(static_cast<std::size_t>(rank));
        return all;
    }

    /// An entry that is one real number.
    double number(const std::string &name) const { return values<double>(name, Content::real, true).at(0); }
    std::vector<double> reals(const std::string &name) const { return values<double>(name, Content::real); }
    std::vector<Complex> complexes(const std::string &name) const { return values<Complex>(name, Content::complex); }

    /// The items of a list of texts.
    std::vector<std::string> lines(const std::string &name) const {
        std::vector<std::string> all;
        const std::string whole = text(name);
        for (std::size_t from = 0; from < whole.size(); from += all.back().size() + 1) {
            all.push_back(whole.substr(from, whole.find('\n', from) - from));
        }
        return all;
    }

private:
    template <class T> std::vector<T> values(const std::string &name, Content wanted, bool is_one = false) const {
        std::int32_t content = 0, rank = 0;
        std::int64_t sides[4] = {};
        call(motjvie_dataset_get_layout, detail::text("name", name), &content, &rank, sides);
        if (content != detail::number(wanted) || (is_one && rank > 0)) {
            const char *reader = content == MOTJVIE_CONTENT_REAL      ? "reals"
                                 : content == MOTJVIE_CONTENT_COMPLEX ? "complexes"
                                                                      : "text";
            throw Error(Status::invalid_argument, name + " holds something else; read it with " + reader + "()");
        }
        const auto count = static_cast<std::size_t>(sides[0] * sides[1] * sides[2] * sides[3]);
        return fill(std::vector<T>(count), motjvie_dataset_get_values, name.c_str());
    }
};

} // namespace motjvie

#endif
