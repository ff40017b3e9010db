function checkHandles()
    % Objects through clear, delete and the end of the process.
    global kept
    scenario = litBlock();
    expected = currentAfter(scenario, 100);
    kept = motjvie.Solver(scenario);
    kept.step(60);
    clear mex;
    clear functions;
    kept.step(40);
    assert(isequal(kept.current(), expected));

    % Objects of the classes as they were before still change, and work with new ones.
    scenario.Threads = 1;
    scenario.addExcitation(@blockPulse);
    scenario.addProbe([0.015 0.025 0.035]);
    assertClose(currentAfter(scenario, 100), 2 * expected, 1e-10);
    kept.reset(scenario);
    kept.step(100);
    assertClose(kept.current(), 2 * expected, 1e-10);

    copy = scenario;
    delete(scenario);
    delete(scenario);
    newer = litBlock();
    assertRaises(@() copy.addProbe([0 0 0]), 'invalidHandle', 'motjvie.Scenario was deleted');
    assertRaises(@() motjvie.Solver(copy), 'invalidHandle', 'deleted');
    assertRaises(@() kept.reset(copy), 'invalidHandle', 'deleted');
    assert(kept.StepsTaken == 100 && newer.ProbeCount == 0);
    solver = motjvie.Solver(newer);
    delete(solver);
    assertRaises(@() solver.step(), 'invalidHandle', 'motjvie.Solver was deleted');
    assert(liveObjects() == 2);

    % Arrays of objects are filled with empty ones, which is also what a parallel worker gets.
    for name = {'Scenario', 'Solver', 'Fit', 'Plugin'}
        empty = feval(['motjvie.' name{1}]);
        assert(isa(empty, ['motjvie.' name{1}]) && liveObjects() == 2);
    end
    assertRaises(@() motjvie.Solver(motjvie.Scenario()), 'invalidHandle', 'inside the parfor loop');

    % An object that only the root holds lives through clear all, and the others are freed.
    setappdata(0, 'solver', kept);
    clear global;
    clear all;
    assert(liveObjects() == 1);
    solver = getappdata(0, 'solver');
    solver.step();
    assert(solver.StepsTaken == 101);
    rmappdata(0, 'solver');
    clear solver;
    assert(liveObjects() == 0 && isempty(lastwarn()), 'a destructor failed: %s', lastwarn());

    % One is left for the exit to free.
    assignin('base', 'last', motjvie.Solver(litBlock('Threads', 2)));
end

function count = liveObjects()
    count = motjvie.gateway('handle_count');
end
