function printBlock()
    % Prints J_100 by its indices, so that swapped axes would show.
    current = currentAfter(litBlock(), 100);
    assert(isequal(size(current), [3 3 4 5]));
    [component, x, y, z] = ndgrid(1:3, 1:3, 1:4, 1:5);
    fprintf('%.17g\n', arrayfun(@(a, i, j, k) current(a, i, j, k), component, x, y, z));
end
