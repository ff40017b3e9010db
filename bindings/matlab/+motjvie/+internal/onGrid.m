function values = onGrid(values, shape, name)
    % Spreads a scalar over a grid. Anything else must have its shape, since swapped axes would pass a count.
    values = motjvie.internal.numeric(values, name);
    if isscalar(values)
        values = repmat(values, shape);
    elseif ndims(values) > 3 || ~isequal([size(values, 1), size(values, 2), size(values, 3)], shape)
        motjvie.internal.refuse('%s has the size %s; it must be %s, indexed (x, y, z)', ...
                                name, mat2str(size(values)), mat2str(shape));
    end
end
