function checkScenario()
    % Each way of describing a scenario reaches the library with its arguments in order.
    warning('off', 'all');
    checkShapes();
    checkPoles();
    checkNumerics();
end

function checkShapes()
    centre = [0.1 0.2 0.3];
    [x, y, z] = ndgrid(-4:4, -5:5, -6:6);
    distances = sqrt((x - 0.1).^2 + (y - 0.2).^2 + (z - 0.3).^2) - 3.5;
    writeNpy('distances.npy', distances);
    ball = 4 / 3 * pi * 3.5^3;
    assertBody(@(s) s.addSphere(centre, 3.5, 1), ball, [7 7 7]);
    assertBody(@(s) s.addEllipsoid(centre, [2.5 3.5 5.5], 1), 4 / 3 * pi * 2.5 * 3.5 * 5.5, [5 7 11]);
    assertBody(@(s) s.addBox(centre, [3 6 9], 1), 162, [3 6 9]);
    assertBody(@(s) s.addCylinder(centre, [0 1 0], 2.5, 8, 1), pi * 2.5^2 * 8, [5 8 5]);
    assertBody(@(s) s.addDistanceField(distances, 1), ball, [7 7 7]);
    assertBody(@(s) s.addDistanceField('distances.npy', 1), ball, [7 7 7]);

    numbers = zeros(8, 10, 12);
    numbers(2:3, 2:5, 2:7) = 1;
    writeNpy('numbers.npy', numbers);
    writeNpy('permittivity.npy', 1 + numbers);
    setenv('HOME', pwd());
    assertBody(@(s) s.setMaterialNumbers('~/numbers.npy'), 48, [2 4 6]);
    assertBody(@(s) s.setPermittivity('permittivity.npy'), 48, [2 4 6]);
end

function assertBody(add, volume, extent)
    scenario = motjvie.Scenario([8 10 12], 1, 'Origin', [-4 -5 -6], 'Scheme', 'Staggered', 'TimeStep', 1e-7);
    scenario.addMaterial(4);
    add(scenario);
    solver = motjvie.Solver(scenario);
    share = solver.voxels('fill');
    assertClose(sum(share(:)), volume, 0.05);
    [x, y, z] = ind2sub(size(share), find(share > 0.5));
    assert(all(abs(max([x y z]) - min([x y z]) + 1 - extent) <= 1));
end

function writeNpy(name, values)
    header = sprintf('{''descr'': ''<f8'', ''fortran_order'': True, ''shape'': (%d, %d, %d), }', size(values));
    file = fopen(name, 'w', 'ieee-le');
    fwrite(file, [147, double('NUMPY'), 1, 0, 118, 0, double(sprintf('%-117s\n', header))]);
    fwrite(file, values, 'double');
    fclose(file);
end

function checkPoles()
    % The ratio of J to E in one voxel is the material's susceptibility.
    c = motjvie.c0();
    f = 1e8;
    scenario = motjvie.Scenario([2 2 2], 0.01, 'Background', 1.5, 'TimeStep', 0.02 / c);
    material = scenario.addMaterial(3, 'Conductivity', 0.004, 'Name', 'größer');
    scenario.addDebyePole(material, 2, 1e-9);
    scenario.addLorentzPole(material, 1.5, 3e8, 5e8);
    scenario.addDrudePole(material, 2e8, 6e8);
    scenario.setMaterialNumbers(material);
    scenario.addPlaneWave([0 0 1], [1 0 0], 2 / c, 3 / c);
    scenario.addProbe([0.005 0.005 0.005]);
    solver = motjvie.Solver(scenario);
    solver.step(1000);
    % The conductor's charge stays behind, so the changes are compared.
    change = @(name) motjvie.windowedSpectrum(diff([1 0 0] * solver.trace(name)), solver.TimeStep, f);
    expected = 3 - 1.5 + 0.004i / (2 * pi * f * motjvie.epsilon0()) + 2 / (1 - 2i * pi * f * 1e-9) + ...
               1.5 * 9e16 / (9e16 - f^2 - 5e8i * f) - 4e16 / (f^2 + 6e8i * f);
    assertClose(change('current') / change('field') / motjvie.epsilon0(), expected, 0.01);

    scenario.Frequencies = 7e9;
    solver = motjvie.Solver(scenario);
    list = solver.warnings();
    assert(~isempty(strfind([list.message], 'größer')));
end

function checkNumerics()
    scenario = litBlock('Plan', 'direct', 'Threads', 1);
    assertClose(scenario.TimeStep, 0.01 / motjvie.c0(), 0);
    assertClose(scenario.paperDelta(), 60e-7, 1e-15);
    expected = currentAfter(scenario, 100);
    cost = scenario.estimate();
    assert(cost.bytes > 0 && cost.secondsPerStep > 0 && cost.threads == 1 && strcmp(cost.levels(1).kind, 'direct'));
    scenario.Plan = 4;
    solver = motjvie.Solver(scenario);
    cost = solver.estimate();
    assert(isequal({cost.levels.kind}, {'near', 'far'}) && cost.levels(2).delays(1) == 4);
    assertClose(currentAfter(scenario, 100), expected, 1e-10);

    exact = scenario.analyseStability();
    first = scenario.analyseStability(0);
    assert(exact.lastOrder > 0 && exact.restoringDelta == 0 && first.eigenvalue > exact.eigenvalue);
    differs = @() norm(reshape(currentAfter(scenario, 100) - expected, [], 1)) > 1e-6 * norm(expected(:));
    scenario.setFilter('fir3', 0.1);
    assert(differs());
    scenario.setFilter('none');
    assert(~differs());
    scenario.setIntegrator('truncated', 1e-3);
    assert(differs());
end
