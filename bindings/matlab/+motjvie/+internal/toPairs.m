function pairs = toPairs(values, name, count)
    % The real and imaginary parts of an array as two rows, for the gateway. count is the size that it must have.
    if isnumeric(values) && ~issparse(values)
        pairs = double([real(values(:)), imag(values(:))]');
    else
        values = motjvie.internal.numeric(values, name);
        pairs = [values(:), zeros(numel(values), 1)]';
    end
    if nargin > 2 && numel(values) ~= count
        motjvie.internal.refuse('%s must have %d element(s), not %d', name, count, numel(values));
    end
end
