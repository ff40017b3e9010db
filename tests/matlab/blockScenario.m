function scenario = blockScenario(varargin)
    % The block of tests/reference/README.md, without its pulse.
    scenario = motjvie.Scenario([3 4 5], 0.01, 'TimeStep', 0.01 / motjvie.c0(), 'Tolerance', 1e-13, varargin{:});
    [i, j, k] = ndgrid(0:2, 0:3, 0:4);
    values = [1 2 12 100 30];
    scenario.setPermittivity(values(mod(i + 2 * j + 3 * k + i .* j, 5) + 1));
    warning('off', 'motjvie:thinFeature');
    warning('off', 'motjvie:shiftedResonances');
    warning('off', 'motjvie:coarseGrid');
end
