function value = whole(value, name, least, most)
    % Refuses anything but one whole number in a range.
    value = motjvie.internal.numeric(value, name);
    if ~isscalar(value)
        motjvie.internal.refuse('%s must have 1 element, not %d', name, numel(value));
    elseif ~(value >= least && value <= most && value == fix(value))
        motjvie.internal.refuse('%s is %.15g; give a whole number from %d to %d', name, value, least, most);
    end
end
