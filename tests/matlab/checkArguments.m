function checkArguments()
    % Wrong types, sizes and counts are refused by name, and change nothing.
    refused = @(action, words) assertRaises(action, 'invalidArgument', words);
    scenario = litBlock();
    expected = currentAfter(scenario, 70);
    solver = motjvie.Solver(scenario);

    refused(@() motjvie.Scenario([3 4 5]), 'voxelSize is missing');
    refused(@() motjvie.Scenario([3 4], 1), 'the shape must have 3 elements, not 2');
    refused(@() motjvie.Scenario([3 4 5.5], 1), 'not 5.5');
    refused(@() motjvie.Scenario('abc', 1), 'the shape must be numeric, not text');
    refused(@() motjvie.Scenario([3 4 5], 1, 'Colour', 1), 'no option ''Colour''');
    refused(@() motjvie.Scenario([3 4 5], 1, 'Scheme'), 'Scheme has no value');
    refused(@() motjvie.Scenario([3 4 5], 1, 'Scheme', '100%s'), '''100%s''; choose one of ''galerkin'', ''stag');
    refused(@() motjvie.Scenario([3 4 5], 1, 'MemoryLimit', -1), 'MemoryLimit is -1');
    refused(@() motjvie.Scenario([3 4 5], 1, 'Threads', 2^31), 'Threads must be whole');
    refused(@() scenario.setPermittivity(ones(5, 4, 3)), 'size [5 4 3]; it must be [3 4 5]');
    refused(@() scenario.setPermittivity(complex(ones(3, 4, 5), 1)), 'complex');
    refused(@() scenario.setPermittivity(sparse(2)), 'sparse');
    refused(@() scenario.setPermittivity(NaN), 'NaN');
    refused(@() scenario.addSphere([0 0 0], 1), 'material is missing');
    refused(@() scenario.addSphere(sparse([0 0 1]), 1, 0), 'the centre is sparse');
    refused(@() scenario.addSphere([0 0 0], single(1i), 0), 'the radius is complex');
    refused(@() scenario.addSphere([0 0 0], @sin, 0), 'the radius must be numeric, not function_handle');
    refused(@() scenario.addPlaneWave([0 0 1], [1 0 0], 1, 1, 'Phase', 1), 'Frequency');
    refused(@() scenario.addExcitation(3), 'function handle');
    refused(@() scenario.setFilter('fir3'), '(filter, delta)');
    refused(@() scenario.setIntegrator('truncated'), 'precision');
    refused(@() motjvie.Solver(solver), 'expected one motjvie.Scenario');
    refused(@() solver.step(-1), 'the count is -1');
    refused(@() solver.step(1, 'Progress', 3), 'function handle');
    refused(@() solver.runUntilDecayed(2), 'decay level');
    refused(@() solver.stepWithField(zeros(4, 3)), 'size [4 3]');
    refused(@() solver.trace('field'), 'no probes');
    refused(@() solver.crossSections(), 'no Frequencies');
    refused(@() solver.saveCheckpoint(['a' char(0) 'b']), 'char(0)');
    refused(@() motjvie.Fit(ones(100, 3), 1), 'transpose');
    refused(@() motjvie.mieBistatic(4, 1, ones(2, 3)), '3 x N');
    refused(@() motjvie.gateway(), 'command');
    refused(@() motjvie.gateway('mie_pole'), 'inputs');
    refused(@() motjvie.gateway('solver_step'), 'inputs');
    refused(@() setfield(scenario, 'Tolerance', -1), 'tolerance');
    assert(scenario.Tolerance == 1e-13);

    for junk = {{}, {1}, struct(), @sin, ['ab'; 'cd'], [], 1i, sparse(1), ones(2), solver, containers.Map()}
        refused(@() scenario.addProbe(junk{1}), 'the point');
        refused(@() scenario.addMaterial(junk{1}), 'the permittivity');
        refused(@() solver.step(junk{1}), 'the count');
        refused(@() solver.voxels(junk{1}), 'the property');
        refused(@() solver.reset(junk{1}), 'motjvie.Scenario');
    end
    assertRaises(@() motjvie.Plugin('no such file'), 'plugin', 'no such file');
    assertRaises(@() solver.loadCheckpoint('100% größer\n'), 'io', '100% größer\n');
    assertRaises(@() solver.loadCheckpoint([mfilename('fullpath') '.m']), 'format', 'checkArguments.m');
    assertRaises(@() motjvie.Solver(litBlock('MemoryLimit', 1000)), 'outOfMemory', 'limit');
    assertRaises(@() currentAfter(litBlock('MaxIterations', 1), 100), 'notConverged', 'converge');

    solver.step(70);
    assert(isequal(solver.current(), expected) && isequal(currentAfter(scenario, 70), expected));

    permittivity = solver.voxels('permittivity');
    for convert = {@single, @int8, @uint8, @uint64}
        scenario.setPermittivity(convert{1}(round(permittivity)));
        assert(isequal(currentAfter(scenario, convert{1}(70)), expected));
    end
    scenario.setPermittivity(true);
    scenario.addMaterial(int16(12));
    scenario.setMaterialNumbers(permittivity > 20);
    solver = motjvie.Solver(scenario);
    assert(isequal(solver.voxels('material'), double(permittivity > 20)));
end
