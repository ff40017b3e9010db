function scenario = litBlock(varargin)
    % The block with its pulse.
    scenario = blockScenario(varargin{:});
    scenario.addPlaneWave([2 -3 6], [3 6 2], 0.5 / motjvie.c0(), 1 / motjvie.c0());
end
