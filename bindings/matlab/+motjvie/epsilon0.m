function permittivity = epsilon0()
    % EPSILON0 The permittivity of vacuum, in F/m.
    permittivity = motjvie.internal.call('epsilon0');
end
