function given(count, varargin)
    % Refuses a call with a count of arguments that does not cover these names.
    if count < numel(varargin)
        motjvie.internal.refuse('%s is missing; give (%s)', varargin{count + 1}, strjoin(varargin, ', '));
    end
end
