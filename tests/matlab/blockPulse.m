function field = blockPulse(time, points)
    % The block's pulse as a formula.
    field = [3; 6; 2] / 7 * exp(-(8 * (299792458 * time - 1 - [2 -3 6] / 7 * points)).^2);
end
