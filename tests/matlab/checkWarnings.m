function checkWarnings()
    % The library's warnings are raised once each, under their identifiers.
    c = motjvie.c0();
    scenario = blockScenario();
    solver = motjvie.Solver(scenario);
    assertWarns(@() solver.step(), 'motjvie:noExcitation');
    assertWarns(@() solver.step(), '');
    solver.reset();
    assertWarns(@() solver.step(), 'motjvie:noExcitation');

    scenario.addPlaneWave([0 0 1], [1 0 0], 0.5 / c, 0.1 / c);
    scenario.Frequencies = 1e8;
    assertWarns(@() solver.reset(scenario), 'motjvie:pulseUnderWay');
    assertWarns(@() motjvie.Solver(scenario), 'motjvie:pulseUnderWay');
    list = solver.warnings();
    assert(strcmp(list(strcmp({list.identifier}, 'motjvie:pulseUnderWay')).message, lastwarn()));

    solver = motjvie.Solver(scenario);
    assertWarns(@() solver.runUntilDecayed(1e-3, 'MaxSteps', 20), 'motjvie:notDecayed');
    assertWarns(@() solver.crossSections(), 'motjvie:doubtfulSpectrum');
    [~, flags, doubts] = solver.farField(1, [0 0 1]);
    assert(isequal(flags, struct('weakPulse', false, 'stoppedEarly', true, 'timeVarying', false)));
    assert(doubts.stoppedEarly && doubts.doubtfulSetup && ~doubts.longStep);
    assertWarns(@() motjvie.Fit(zeros(1, 100), 1), 'motjvie:doubtfulFit');
end

function assertWarns(action, expected)
    lastwarn('', '');
    action();
    [~, identifier] = lastwarn();
    assert(strcmp(identifier, expected), '%s warned of ''%s''', func2str(action), identifier);
end
