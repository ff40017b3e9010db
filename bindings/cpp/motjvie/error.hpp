// Failures: the library's own, and exceptions on their way from a lambda to the call that ran it.

#ifndef MOTJVIE_ERROR_HPP
#define MOTJVIE_ERROR_HPP

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <exception>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "constants.hpp"

namespace motjvie {

/// A call failed. `what()` names the cause and the remedy.
class Error : public std::runtime_error {
public:
    Error(Status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    Status status() const noexcept { return status_; }

private:
    Status status_;
};

/// Throws unless a call of the C API succeeded.
inline void check(motjvie_status status) {
    if (status != MOTJVIE_OK) throw Error(static_cast<Status>(status), motjvie_last_error());
}

namespace detail {

/// Holds what lambdas threw while the library returns in the ordinary way, since nothing may unwind through it.
///
/// Solvers on several threads can share a lambda, and each must get its own exception. So an exception is known by a
/// tag in the message that the call fails with. A progress callback has no message, but runs on the calling thread.
class Relay {
public:
    /// Runs the body of a callback, and returns the callback's status. `error` is null if it has no message.
    template <class Body> std::int32_t shield(char *error, std::size_t error_len, Body &&body) noexcept {
        try {
            body();
            return 0;
        } catch (const std::exception &thrown) {
            hold(thrown.what(), error, error_len);
        } catch (...) {
            hold("it is no std::exception", error, error_len);
        }
        return 1;
    }

    /// Brackets one call of the library.
    class Watch {
    public:
        explicit Watch(std::shared_ptr<Relay> relay) : relay_(std::move(relay)) {
            if (relay_) relay_->count_call(1);
        }
        Watch(const Watch &) = delete;
        Watch &operator=(const Watch &) = delete;
        ~Watch() {
            if (relay_) relay_->count_call(-1);
        }

        /// Throws what a lambda threw during the call, if anything. That can be so even if the call succeeded, since
        /// a progress callback has nothing to cancel after the last step.
        void rethrow(motjvie_status status) const {
            if (!relay_) return;
            if (const std::exception_ptr exception = relay_->take(status)) std::rethrow_exception(exception);
        }

    private:
        std::shared_ptr<Relay> relay_;
    };

private:
    struct Held {
        std::exception_ptr exception;
        std::thread::id thread;
        char tag[64];
    };

    /// When several workers throw at once, only one exception is claimed. The others go once no call is under way.
    void count_call(int change) {
        std::vector<Held> unclaimed;
        const std::lock_guard<std::mutex> lock(mutex_);
        if (calls_ == 0 || calls_ + change == 0) unclaimed.swap(held_);
        calls_ += change;
    }

    std::exception_ptr take(motjvie_status status) {
        const auto is_ours = [status](const Held &held) {
            return held.thread == std::this_thread::get_id() ||
                   (status != MOTJVIE_OK && std::strstr(motjvie_last_error(), held.tag) != nullptr);
        };
        const std::lock_guard<std::mutex> lock(mutex_);
        const auto found = std::find_if(held_.begin(), held_.end(), is_ours);
        if (found == held_.end()) return nullptr;
        const std::exception_ptr exception = found->exception;
        held_.erase(found);
        return exception;
    }

    void hold(const char *what, char *error, std::size_t error_len) noexcept {
        Held held{std::current_exception(), error == nullptr ? std::this_thread::get_id() : std::thread::id(), {}};
        try {
            const std::lock_guard<std::mutex> lock(mutex_);
            std::snprintf(held.tag, sizeof held.tag, "[C++ exception %p/%llu]", static_cast<void *>(this), ++count_);
            held_.push_back(held);
        } catch (...) {
            // Without memory to hold it, the call still fails with its text.
        }
        if (error != nullptr) std::snprintf(error, error_len, "%s %s", held.tag, what);
    }

    std::mutex mutex_;
    std::vector<Held> held_;
    int calls_ = 0;
    unsigned long long count_ = 0;
};

} // namespace detail
} // namespace motjvie

#endif
