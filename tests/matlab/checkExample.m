function checkExample()
    % Runs the example, which must match tests/reference/mie_poles.csv and draw two curves that agree.
    set(0, 'DefaultFigureVisible', 'off');
    printed = evalc('sphereResonances');
    fprintf('%s', printed);
    assert(isempty(strfind(printed, 'warning: the')), printed);
    exact = struct('magnetic', [0.3112936580970443, 174.4307365522263], ...
                   'electric', [0.4440673281666046, 489.12512896501283]);
    for kind = fieldnames(exact)'
        row = sscanf(regexp(printed, [kind{1} '[^\n]*'], 'match', 'once'), [kind{1} ' %f %f %f %f'])';
        assertClose(row([2 4]) ./ exact.(kind{1}), [1 1], 1e-3);
        assertClose(row(1), exact.(kind{1})(1), 0.005);
        assertClose(row(3), exact.(kind{1})(2), 0.05);
    end
    curves = get(findobj(gca(), 'Type', 'line'), 'YData');
    assert(numel(curves) == 2 && median(abs(curves{1} ./ curves{2} - 1)) < 0.05);
end
