// One march on the ranks of an MPI communicator. Link with -lmotjvie_mpi in place of -lmotjvie.

#ifndef MOTJVIE_MPI_HPP
#define MOTJVIE_MPI_HPP

#include "motjvie.hpp"
#include "motjvie_mpi.h"

namespace motjvie::mpi {

/// The layers along z that are a rank's part of the grid, counted from 0.
struct Layers {
    std::int64_t first, count;
};

/// A solver that the ranks of a communicator share. docs/clusters.md lists its collective calls.
class Solver : public motjvie::Solver {
public:
    /// Every rank passes the same scenario. The communicator is duplicated.
    Solver(const Scenario &scenario, MPI_Comm comm) : motjvie::Solver(scenario, motjvie_mpi_solver_create, comm) {}

    Layers layers() const {
        Layers out{};
        call(motjvie_mpi_solver_get_layers, &out.first, &out.count);
        return out;
    }
    /// A quantity on this rank's layers, with x fastest. It is collective, even where there are none.
    std::vector<Vector> part(Quantity quantity) const {
        const auto size = static_cast<std::size_t>(shape()[0] * shape()[1] * layers().count);
        return fill(std::vector<Vector>(size), motjvie_mpi_solver_get_part, detail::number(quantity));
    }
};

} // namespace motjvie::mpi

#endif
