function answer = isText(value)
    % Whether this is a row of characters or one string.
    answer = (ischar(value) && (isrow(value) || isempty(value))) || (isstring(value) && isscalar(value));
end
