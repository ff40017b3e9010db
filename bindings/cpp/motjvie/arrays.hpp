// Vectors, views of the caller's arrays, and values on the grid.

#ifndef MOTJVIE_ARRAYS_HPP
#define MOTJVIE_ARRAYS_HPP

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace motjvie {

using Complex = std::complex<double>;
using Vector = std::array<double, 3>;
using ComplexVector = std::array<Complex, 3>;
/// Counts of voxels along x, y and z.
using Shape = std::array<std::int64_t, 3>;

static_assert(sizeof(Vector) == 3 * sizeof(double) && sizeof(ComplexVector) == 6 * sizeof(double) &&
                  sizeof(Shape) == 3 * sizeof(std::int64_t),
              "the library takes lists of vectors as plain numbers");

/// A view of a contiguous container, a braced list, or a pointer and a length. Like std::span, it owns nothing.
template <class T> class Span {
    template <class Container> using Item = std::remove_pointer_t<decltype(std::data(std::declval<Container &>()))>;

public:
    Span(T *first, std::size_t size) noexcept : data_(first), size_(size) {}
    template <class Container, class = std::enable_if_t<std::is_convertible_v<Item<Container> (*)[], T (*)[]>>>
    Span(Container &&values) : Span(std::data(values), std::size(values)) {}
    /// The list lasts until the end of the statement, so this is for arguments only.
    Span(std::initializer_list<std::remove_const_t<T>> values) noexcept : Span(values.begin(), values.size()) {}

    T *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }
    T *begin() const noexcept { return data_; }
    T *end() const noexcept { return data_ + size_; }
    T &operator[](std::size_t index) const noexcept { return data_[index]; }

private:
    T *data_;
    std::size_t size_;
};

/// One value per voxel, stored with x fastest.
template <class T> class Grid {
public:
    explicit Grid(const Shape &shape, const T &value = T()) : shape_(shape), values_(count(shape), value) {}

    /// Counts from 0, and throws std::out_of_range beyond the grid.
    T &operator()(std::int64_t x, std::int64_t y, std::int64_t z) { return values_.at(index({x, y, z})); }
    const T &operator()(std::int64_t x, std::int64_t y, std::int64_t z) const { return values_.at(index({x, y, z})); }

    const Shape &shape() const noexcept { return shape_; }
    std::size_t size() const noexcept { return values_.size(); }
    T *data() noexcept { return values_.data(); }
    const T *data() const noexcept { return values_.data(); }
    auto begin() noexcept { return values_.begin(); }
    auto begin() const noexcept { return values_.begin(); }
    auto end() noexcept { return values_.end(); }
    auto end() const noexcept { return values_.end(); }

private:
    static std::size_t count(const Shape &shape) {
        std::size_t product = 1;
        for (const std::int64_t side : shape) {
            if (side < 1 || static_cast<std::uint64_t>(side) > SIZE_MAX / product) {
                throw std::length_error("a grid cannot have a side of " + std::to_string(side) + " voxels");
            }
            product *= static_cast<std::size_t>(side);
        }
        return product;
    }

    std::size_t index(const Shape &at) const {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (at[axis] < 0 || at[axis] >= shape_[axis]) {
                throw std::out_of_range(std::string(1, "xyz"[axis]) + " is " + std::to_string(at[axis]) +
                                        ", but there are " + std::to_string(shape_[axis]) + " voxels, counted from 0");
            }
        }
        return static_cast<std::size_t>(at[0] + shape_[0] * (at[1] + shape_[1] * at[2]));
    }

    Shape shape_;
    std::vector<T> values_;
};

/// The doubles in a container of vectors or complex numbers, in the order of the C API.
template <class Container> auto flat(Container &&values) {
    using Item = std::remove_pointer_t<decltype(std::data(values))>;
    using Plain = std::remove_const_t<Item>;
    static_assert(std::is_same_v<Plain, double> || std::is_same_v<Plain, Complex> || std::is_same_v<Plain, Vector> ||
                      std::is_same_v<Plain, ComplexVector>,
                  "the items must be made of doubles");
    using Number = std::conditional_t<std::is_const_v<Item>, const double, double>;
    constexpr std::size_t each = sizeof(Item) / sizeof(double);
    return Span<Number>(reinterpret_cast<Number *>(std::data(values)), each * std::size(values));
}

} // namespace motjvie

#endif
