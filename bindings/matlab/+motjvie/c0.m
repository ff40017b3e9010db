function speed = c0()
    % C0 The speed of light in vacuum, in m/s.
    speed = motjvie.internal.call('c0');
end
