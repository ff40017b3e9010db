function checkInterrupt(stage)
    % tests/octave.rs types the stages at a prompt, and presses Ctrl-C once a march says that it is under way.
    persistent scenario solver
    switch stage
        case 'builtIn'
            scenario = litBlock();
        case 'function'
            scenario = blockScenario();
            scenario.addExcitation(@blockPulse);
        case 'verify'
            steps = solver.StepsTaken + 5;
            assert(steps > 80);
            solver.step(5);
            % By now only rounding may be left of the pulse, which none but the same scenario repeats.
            assertClose(solver.current(), currentAfter(scenario, steps), 0);
            fprintf('\nusable\n');
            return
    end
    solver = motjvie.Solver(scenario);
    solver.step(80);
    fprintf('\nmarching\n');
    fflush(stdout);
    solver.step(1e9);
end
