function checkResults()
    % What a solver returns, against the Mie series and against its other results.
    checkSphere();
    checkState();
    checkAnalysis();
end

function checkSphere()
    c = motjvie.c0();
    ka = [0.4 0.7];
    frequencies = ka * c / (0.2 * pi);
    scenario = motjvie.Scenario([10 10 10], 0.025, 'Origin', -0.125 * [1 1 1], 'Scheme', 'staggered', ...
                                'TimeStep', 0.04 / c, 'Frequencies', frequencies, 'Tolerance', 1e-7);
    scenario.addSphere([0 0 0], 0.1, scenario.addMaterial(4, 'Conductivity', 0.01));
    scenario.addPlaneWave([0 0 1], [1 0 0], 1.5 / c, 1.8 / c);
    point = [0.0125 0.0125 0.0375];
    assert(scenario.addScatteredProbe([0 0 0.5]) == 1 && scenario.addProbe(point) == 2);
    solver = motjvie.Solver(scenario);
    assert(solver.runUntilDecayed(1e-6));

    permittivity = 4 + 0.01i / (2 * pi * frequencies(2) * motjvie.epsilon0());
    exact = motjvie.mieEfficiencies(permittivity, ka);
    [areas, flags] = solver.crossSections();
    assert(isequal(flags.stoppedEarly, [false false]));
    for name = {'extinction', 'scattering', 'absorption'}
        assertClose(areas.(name{1})(2) / (0.01 * pi), exact.(name{1})(2), 0.05);
    end
    directions = [0 0 -1; 0 1 0; 1 0 1; 0 0 1]';
    bistatic = motjvie.mieBistatic(permittivity, ka(2), directions);
    assertClose(bistatic(1), exact.backscatter(2), 1e-12);
    radar = solver.radarCrossSection(2, directions);
    assertClose(radar / (0.01 * pi), bistatic, 0.05);
    incident = solver.incidentSpectrum(2);
    assertClose(4 * pi * vecnorm(solver.farField(2, directions)).^2 / norm(incident)^2, radar, 1e-12);

    inside = motjvie.mieInternalField(permittivity, ka(2), point / 0.1);
    response = solver.response(2, frequencies, 'Taper', 0.05);
    assertClose(response(:, 2), abs(inside), 0.05);
    current = solver.currentSpectrum(2);
    assertClose(current(:, 6, 6, 7) / incident(1), motjvie.epsilon0() * (permittivity - 1) * inside, 0.05);
    fit = solver.fitResonances('field', 'Probe', 2);
    assert(fit.Start > 1.8 / c && size(fit.Amplitudes, 1) == 3);
    assertClose(motjvie.miePole(100, 'magnetic'), 0.3112936580970443, 1e-9);
    assertRaises(@() solver.trace('field', 3), 'invalidArgument', 'from 1 to 2');
    assertRaises(@() solver.farField(0, [0 0 1]), 'invalidArgument', 'from 1 to 2');
    assert(isequal(size(solver.edges('field')), [3 11 11 11]));
end

function checkState()
    scenario = litBlock();
    scenario.addProbe([0.015 0.025 0.035]);
    solver = motjvie.Solver(scenario);
    solver.step(99);
    previous = solver.current();
    solver.saveCheckpoint('größer.checkpoint');
    solver.step();
    [latest, sampled, field] = deal(solver.current(), solver.sampledCurrent(), solver.field());
    assertClose(sampled, (latest + previous) / 2, 1e-14);
    permittivity = solver.voxels('permittivity');
    assertClose(motjvie.epsilon0() * reshape(permittivity - 1, [1 3 4 5]) .* field, sampled, 1e-12);
    [values, times] = solver.trace('field');
    assertClose(values(:, 100), field(:, 2, 3, 4), 1e-12);
    assertClose(times(100), solver.Time, 1e-15);
    statistics = solver.statistics();
    assert(statistics.unknowns == 3 * nnz(permittivity > 1.5) && statistics.totalIterations > statistics.iterations);

    solver.saveNpy('field', 'field.npy');
    file = fopen('field.npy', 'r', 'ieee-le');
    fseek(file, -8 * numel(field), 'eof');
    assert(isequal(sort(fread(file, Inf, 'double')), sort(field(:))));
    fclose(file);

    solver.loadCheckpoint('größer.checkpoint');
    solver.step();
    assert(solver.StepsTaken == 100 && isequal(solver.current(), latest));
    solver.setPermittivity(2 * permittivity - 1);
    assertClose(solver.voxels('permittivity'), 2 * permittivity - 1, 1e-14);
end

function checkAnalysis()
    time = (0:399) * 0.1;
    poles = 2 * pi * [0.7 1.1] .* (1 - 0.5i ./ [20 50]);
    amplitudes = [1 2i; -0.5 1 + 1i];
    series = real(amplitudes * exp(-1i * poles.' * time));
    fit = motjvie.Fit(series, 0.1);
    assertClose(fit.Frequency, [0.7 1.1], 1e-8);
    assertClose(fit.Q, [20 50], 1e-6);
    assertClose(fit.Amplitudes, amplitudes, 1e-6);
    assertClose(fit.Amplitude, vecnorm(amplitudes), 1e-6);
    assert(all(fit.RelativeError < 1e-6) && fit.Residual < 1e-6 && isempty(fit.Note) && fit.Start == 0);

    frequencies = [0.5 0.7 1.2];
    spectrum = motjvie.windowedSpectrum(series, 0.1, frequencies, 'Taper', 0);
    assertClose(spectrum, 0.1 * series * exp(2i * pi * time' * frequencies), 1e-12);
    assertClose(fit.transform(0, frequencies) - fit.transform(40, frequencies), spectrum, 1e-6);
    fit = motjvie.Fit(series(1, :)', 0.1, 'Band', [1 2]);
    assertClose(fit.Frequency, 1.1, 1e-6);
    [release, abi] = motjvie.version();
    assert(abi == 1 && ~isempty(regexp(release, '^\d+\.\d+\.\d+', 'once')));
end
