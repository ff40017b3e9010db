function checkStudies()
    % Studies, scenario files, and meshes and voxel data from arrays.
    checkSphere();
    checkFiles();
    warning('off', 'all');
    checkBodies();
end

function checkSphere()
    toKa = 2 * pi * 0.01 / motjvie.c0();
    job = motjvie.Job.load('study.toml');
    study = motjvie.Study(job.scenario(), [2e9 2.7e9], 'Accuracy', 0.03, 'Resonances', true, 'Spectra', true);
    study.Frequencies = 2e9;
    points = [0 0 0.002; 0.002 0 0]';
    source = study.addPlaneWave([0 0 1], [1i 0 0]);
    map = study.addPointMap(source, 2e9, points);
    results = study.run('Progress', @(fraction) assert(fraction >= 0 && fraction <= 1));
    modes = results.resonances();
    assertClose(modes.frequency * toKa, motjvie.miePole(38, 'magnetic'), 0.03);
    assert(source == 1 && map == 1 && isequal(modes.character, {'magnetic dipole'}) && modes.frequencyError > 0);
    spectrum = results.spectrum(source);
    exact = motjvie.mieEfficiencies(38, 2e9 * toKa);
    assertClose(spectrum.extinction, pi * 1e-4 * exact.extinction, 0.06);
    fields = results.map(map);
    assertClose(fields.electric, 1i * motjvie.mieInternalField(38, 2e9 * toKa, 100 * points), 0.1);
    pattern = results.pattern(1, 3);
    assert(isequal(size(pattern.electric), [3, size(pattern.fill)]));

    % An accuracy that the time limit keeps out of reach leaves a warning.
    study.Accuracy = 1e-4;
    study.TimeLimit = 1e-3;
    lastwarn('');
    evalc('results = study.run();');
    list = results.warnings();
    assert(strcmp(lastwarn(), list(end).message));

    % A stop comes before the first grid has finished, or after it.
    study.TimeLimit = 0;
    try
        evalc('results = study.run(''StopWhen'', @(fraction) true);');
        summary = results.summary();
        assert(~isempty(strfind(summary.flagNames, 'stopped')));
    catch failure
        assert(strcmp(failure.identifier, 'motjvie:cancelled'), failure.message);
    end
    assertRaises(@() study.run('Progress', @(fraction) error('motjvie:mine', 'my own')), 'mine', 'my own');
end

function checkFiles()
    job = motjvie.Job.parse(fileread('march.toml'), '.');
    scenario = job.scenario();
    assert(isequal(scenario.Shape, [4 4 4]) && isempty(scenario.Scheme));
    solver = motjvie.Solver(scenario);
    solver.step(job.steps());
    assert(isequal(size(solver.trace('field', 1)), [3 120]));
    outcome = job.run('out');
    assert(~isempty(outcome.report) && iscell(outcome.warnings));
    assertRaises(@() job.run('out'), 'io', 'earlier results');
end

function checkBodies()
    values = 5 * ones(2, 3, 4);
    values(2, 1, 3) = 8;
    labelled = motjvie.Voxels.fromLabels(values);
    for entry = {labelled, motjvie.Voxels.fromProperties(values, 'Densities', 1000)}
        scenario = motjvie.Scenario([2 3 4], 1);
        labelled.setMaterial(5, scenario.addMaterial(5));
        labelled.setMaterial(8, scenario.addMaterial(8));
        voxels = entry{1};
        voxels.VoxelSize = [1 1 1];
        voxels.Centre = [1 1.5 2];
        scenario.addVoxels(voxels);
        solver = motjvie.Solver(scenario);
        assertClose(solver.voxels('permittivity'), values, 1e-12);
    end

    scenario = motjvie.Scenario([12 12 12], 1, 'Scheme', 'staggered');
    vertices = 0.2 + 11 * [0 0 0; 1 0 0; 0 1 0; 0 0 1]';
    assertRaises(@() scenario.addMesh(vertices, [0 1 2], 0), 'invalidArgument', 'count from 1');
    scenario.addMesh(vertices, [1 3 2; 1 2 4; 1 4 3; 2 3 4]', scenario.addMaterial(4));
    solver = motjvie.Solver(scenario);
    assertClose(sum(reshape(solver.voxels('fill'), 1, [])), 11^3 / 6, 0.05);
    data = scenario.evaluateMaterial(scenario.addIndexTable([1e9 2e9], [2 + 0.1i, 3]), [1e9 2e9]);
    assertClose(data.permittivity, repmat([2 + 0.1i, 3].^2, 3, 1), 1e-12);
end
