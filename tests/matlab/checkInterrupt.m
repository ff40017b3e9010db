function checkInterrupt(stage)
    % tests/octave.rs types the stages at a prompt, and presses Ctrl-C once a march says that it is under way.
    persistent solver
    switch stage
        case 'builtIn'
            solver = motjvie.Solver(litBlock());
        case 'function'
            scenario = blockScenario();
            scenario.addExcitation(@blockPulse);
            solver = motjvie.Solver(scenario);
        case 'verify'
            steps = solver.Steps + 5;
            assert(steps > 80);
            solver.step(5);
            assertClose(solver.current(), currentAfter(litBlock(), steps), 1e-8);
            fprintf('\nusable\n');
            return
    end
    solver.step(80);
    fprintf('\nmarching\n');
    fflush(stdout);
    solver.step(1e9);
end
