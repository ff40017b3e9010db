function value = numeric(value, name)
    % Converts to double what .m code must compute with, and refuses what the gateway would.
    if ~isnumeric(value) && ~islogical(value)
        motjvie.internal.refuse('%s must be numeric, not %s', name, class(value));
    elseif issparse(value)
        motjvie.internal.refuse('%s is sparse; convert it with full()', name);
    elseif ~isreal(value)
        motjvie.internal.refuse('%s is complex; it must be real', name);
    end
    value = double(value);
end
