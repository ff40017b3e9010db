function result = callMie(command, permittivity, varargin)
    % Runs a command whose first input is a complex permittivity.
    if isnumeric(permittivity)
        result = motjvie.internal.call(command, real(permittivity), imag(permittivity), varargin{:});
    else
        motjvie.internal.refuse('the permittivity must be numeric, not %s', class(permittivity));
    end
end
