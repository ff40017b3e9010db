function values = fromPairs(pairs, shape)
    % A complex array from the gateway's rows of real and imaginary parts.
    values = complex(reshape(pairs(1, :), shape), reshape(pairs(2, :), shape));
end
