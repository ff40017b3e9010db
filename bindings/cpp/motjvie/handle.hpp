// What every handle shares: ownership, checked calls, and the passing of texts and arrays.

#ifndef MOTJVIE_HANDLE_HPP
#define MOTJVIE_HANDLE_HPP

#include <filesystem>
#include <memory>
#include <string>
#include <utility>

#include "arrays.hpp"
#include "error.hpp"

namespace motjvie {

/// The library's release, such as "1.0.0".
inline std::string version() { return motjvie_version(); }

namespace detail {

/// A C string would end at a NUL, and so name something else.
inline const char *text(const char *name, const std::string &value) {
    if (value.find('\0') != std::string::npos) {
        throw Error(Status::invalid_argument, std::string(name) + " holds a NUL character; remove it");
    }
    return value.c_str();
}

/// A path as the library takes it: its bytes on Unix, and UTF-8 on Windows.
class Path {
public:
    explicit Path(const std::filesystem::path &path) {
        const auto bytes = path.u8string();
        bytes_.assign(bytes.begin(), bytes.end());
    }
    const char *c_str() const { return text("path", bytes_); }

private:
    std::string bytes_;
};

/// The whole text of a call that takes `(out, len, out_needed)`.
template <class Call> std::string read_text(Call &&call) {
    std::size_t needed = 0;
    call(nullptr, std::size_t{0}, &needed);
    std::string out(needed, '\0');
    call(out.data(), out.size(), nullptr);
    out.pop_back();
    return out;
}

template <class Enum> constexpr std::int32_t number(Enum value) noexcept { return static_cast<std::int32_t>(value); }

/// Chooses the constructor of a handle that holds nothing yet.
struct Empty {};

template <class Raw, void (*destroy)(Raw *)> class Handle {
public:
    /// The C handle, which this object goes on owning.
    Raw *get() noexcept { return raw_.get(); }
    const Raw *get() const noexcept { return raw_.get(); }
    /// False once it has been moved from. Calls then throw.
    explicit operator bool() const noexcept { return raw_ != nullptr; }

protected:
    Handle() = default;
    Handle(Handle &&) noexcept = default;
    Handle &operator=(Handle &&) noexcept = default;
    ~Handle() = default;

    template <class Function, class... Arguments> void create(Function function, Arguments... arguments) {
        if (motjvie_abi_version() != abi_version) {
            throw Error(Status::invalid_state, "motjvie " + version() + " has another ABI than the header that this " +
                                                   "program was built with; build it again");
        }
        watch([&] { return adopt(function, arguments...); });
    }

    /// For a call whose last argument is a new handle.
    template <class Made, class Function, class... Arguments>
    Made make(Function function, Arguments... arguments) const {
        Made made{Empty{}};
        watch([&] { return made.adopt(function, raw_.get(), arguments...); });
        return made;
    }

    template <class Function, class... Arguments> void call(Function function, Arguments... arguments) const {
        watch([&] { return function(raw_.get(), arguments...); });
    }

    /// For a call whose last argument is its result.
    template <class T, class Function, class... Arguments> T fetch(Function function, Arguments... arguments) const {
        T out{};
        call(function, arguments..., &out);
        return out;
    }

    /// For a call that ends with `(out, len)`.
    template <class Container, class Function, class... Arguments>
    Container fill(Container out, Function function, Arguments... arguments) const {
        call(function, arguments..., flat(out).data(), flat(out).size());
        return out;
    }

    /// The relay of the handle's own lambdas, then that of excitations which it took from another scenario.
    std::array<std::shared_ptr<Relay>, 2> relays_{std::make_shared<Relay>(), nullptr};

private:
    template <class Other, void (*)(Other *)> friend class Handle;

    template <class Function, class... Arguments> motjvie_status adopt(Function function, Arguments... arguments) {
        Raw *made = nullptr;
        const motjvie_status status = function(arguments..., &made);
        raw_.reset(made);
        return status;
    }

    template <class Call> void watch(Call run) const {
        const Relay::Watch own(relays_[0]), taken(relays_[1]);
        const motjvie_status status = run();
        own.rethrow(status);
        taken.rethrow(status);
        check(status);
    }

    struct Destroy {
        void operator()(Raw *raw) const noexcept { destroy(raw); }
    };
    std::unique_ptr<Raw, Destroy> raw_;
};

} // namespace detail
} // namespace motjvie

#endif
