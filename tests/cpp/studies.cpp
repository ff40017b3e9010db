// Studies, scenario files, datasets and voxel data.

#include "check.hpp"

using namespace motjvie;

namespace {

const double pi = std::acos(-1.0), radius = 0.01, to_ka = 2 * pi * radius / c0;

void sphere() {
    Study study(Job::load("study.toml").scenario(), {2e9, 2.7e9});
    study.set_accuracy(0.03);
    study.set_resonances(true);
    study.set_spectra(true);
    study.set_frequencies({2e9});
    const auto source = study.add_plane_wave({0, 0, 1}, {1, 0, 0});
    const auto map = study.add_point_map(source, 2e9, {{0, 0, 0.002}, {0.002, 0, 0}});
    const auto results = study.run();

    const auto modes = results.resonances();
    CHECK(close(modes.reals("frequency").at(0) * to_ka, mie::pole(38, MieMode::magnetic).ka, 0.03));
    CHECK(modes.lines("character") == std::vector<std::string>{"magnetic dipole"});
    const double extinction = results.spectrum(source).reals("extinction").at(0);
    CHECK(close(extinction, pi * radius * radius * mie::efficiencies(38, 2e9 * to_ka).extinction, 0.06));
    const auto fields = results.map(map);
    CHECK(fields.extents("electric") == std::vector<std::int64_t>{3, 2} && fields.number("frequency") == 2e9);
    CHECK(agree(fields.complexes("electric"), mie::internal_field(38, 2e9 * to_ka, {{0, 0, 0.2}, {0.2, 0, 0}}), 0.1));
    CHECK_REFUSED(invalid_argument, "complexes()", fields.reals("electric"));
    CHECK_REFUSED(invalid_argument, "reals()", modes.number("q"));
    CHECK_REFUSED(invalid_argument, "choose from frequency", modes.reals("colour"));

    // An accuracy that the time limit keeps out of reach leaves a warning.
    study.set_accuracy(1e-4);
    study.set_time_limit(1e-3);
    CHECK(!study.run().warnings().at(0).message.empty());
    study.set_progress([](Stage, double) { return false; });
    CHECK_REFUSED(cancelled, "stopped", study.run());
    study.set_progress([](Stage, double) -> bool { throw std::range_error("mine"); });
    CHECK_THROWS(std::range_error, mentions(thrown, "mine"), study.run());
}

void files() {
    auto job = Job::load("march.toml");
    Solver solver(job.scenario());
    CHECK(job.steps() == 120 && solver.shape() == Shape{4, 4, 4} && solver.probe_count() == 1);
    CHECK(!job.run_in_background("out", Start::fresh).finish_job().text("report").empty());
    CHECK_REFUSED(io, "earlier results", job.run("out", Start::fresh));
    job.set_progress([](Stage stage, double fraction) { return stage != Stage::march || fraction < 0.5; });
    CHECK_REFUSED(cancelled, "", job.run("out", Start::overwrite));
    job.set_progress(nullptr);
    CHECK(job.run("out", Start::resume).names() == "report warnings");
    CHECK_REFUSED(invalid_state, "a march", job.study());
}

void voxel_data() {
    Grid<std::int32_t> labels({2, 3, 4}, 7);
    Grid<Complex> permittivities({2, 3, 4}, 5);
    labels(1, 0, 2) = 9;
    permittivities(1, 0, 2) = 8;
    auto labelled = Voxels::from_labels(labels);
    CHECK(labelled.describe().reals("labels") == std::vector<double>{7, 9});
    CHECK_REFUSED(invalid_argument, "4 x 3 x 2", Voxels::from_properties(permittivities, Grid<double>({4, 3, 2})));
    auto measured = Voxels::from_properties(permittivities);
    for (Voxels *voxels : {&labelled, &measured}) {
        Scenario scenario({2, 3, 4}, 1);
        labelled.set_material(7, scenario.add_material(5));
        labelled.set_material(9, scenario.add_material(8));
        voxels->set_voxel_size({1, 1, 1});
        voxels->set_centre({1, 1.5, 2});
        scenario.add_voxels(*voxels);
        const auto found = Solver(scenario).voxels(VoxelProperty::permittivity);
        CHECK(close(found(1, 0, 2), 8) && close(found(0, 2, 1), 5));
    }
}

} // namespace

void test_studies() {
    sphere();
    files();
    voxel_data();
}
