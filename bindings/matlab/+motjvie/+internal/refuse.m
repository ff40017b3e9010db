function refuse(template, varargin)
    % Raises the error for an unacceptable argument.
    error('motjvie:invalidArgument', '%s', sprintf(template, varargin{:}));
end
