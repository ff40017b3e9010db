function checkExcitations()
    % Function handles and supplied fields against the built-in pulses.
    c = motjvie.c0();
    expected = currentAfter(litBlock(), 100);
    scenario = blockScenario();
    scenario.addExcitation(@(t, r) 0.25 * blockPulse(t, r));
    scenario.addExcitation(@(t, r) 0.75 * blockPulse(t, r));
    assertClose(currentAfter(scenario, 100), expected, 1e-10);

    % A supplied field adds to the function handles.
    solver = motjvie.Solver(scenario);
    for n = 1:100
        solver.stepWithField(blockPulse(solver.Time + solver.TimeStep, solver.fieldPoints()));
    end
    assertClose(solver.current(), 2 * expected, 1e-10);
    solver.reset(litBlock());
    solver.step(100);
    assertClose(solver.current(), expected, 1e-10);

    modulated = blockScenario();
    modulated.addPlaneWave([2 -3 6], [3 6 2], 0.5 / c, 1 / c, 'Amplitude', 3, 'Frequency', c, 'Phase', 0.4);
    scenario.clearExcitations();
    scenario.addExcitation(@(t, r) 3 * blockPulse(t, r) .* cos(2 * pi * (c * t - 1 - [2 -3 6] / 7 * r) + 0.4));
    assertClose(currentAfter(scenario, 100), currentAfter(modulated, 100), 1e-10);

    % A failure leaves the solver at its last whole step.
    faults = {@fail, @(t, r) r', @(t, r) NaN(3, 1), @(t, r) 1i * r};
    identifiers = {'mine', 'invalidArgument', 'invalidArgument', 'invalidArgument'};
    words = {'my fault', 'must be [3 ', 'NaN', 'complex'};
    for i = 1:numel(faults)
        scenario.clearExcitations();
        scenario.addExcitation(@(t, r) failAtFifth(t, r, faults{i}));
        solver.reset(scenario);
        assertRaises(@() solver.step(10), identifiers{i}, words{i});
        assert(solver.StepsTaken == 4);
    end

    % The run stops at the library's own step, but not before EndTime.
    steps = [stepsToDecay(@(s) s.addPlaneWave([2 -3 6], [3 6 2], 0.5 / c, 1 / c)), ...
             stepsToDecay(@(s) s.addExcitation(@blockPulse, 'EndTime', 1.2 / c)), ...
             stepsToDecay(@(s) s.addExcitation(@blockPulse, 'EndTime', 2.995 / c))];
    assert(steps(1) == steps(2) && steps(1) < 300 && steps(3) == 300, mat2str(steps));
end

function field = failAtFifth(time, points, fault)
    field = [0 0 1];
    if time > 0.045 / motjvie.c0()
        field = fault(time, points);
    end
end

function steps = stepsToDecay(light)
    scenario = blockScenario();
    scenario.setPermittivity(2);
    light(scenario);
    solver = motjvie.Solver(scenario);
    assert(~solver.runUntilDecayed(1e-7, 'MaxSteps', 10) && solver.StepsTaken == 10);
    assert(solver.runUntilDecayed(1e-7, 'Progress', @(done) assignin('base', 'done', done)));
    assert(evalin('base', 'done') == 1);
    steps = solver.StepsTaken;
end

function field = fail(~, points)
    field = points;
    error('motjvie:mine', 'my fault');
end
