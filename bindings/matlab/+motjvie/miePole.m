function [ka, q] = miePole(permittivity, mode, varargin)
    % MIEPOLE A resonance of a lossless sphere.
    %   [ka, q] = motjvie.miePole(permittivity, mode) gives the wavenumber times the radius, and the Q, of the lowest
    %   'magnetic' (TE) or 'electric' (TM) dipole mode. The options are its Order, 1 for a dipole, and its Index, 1
    %   for the lowest.
    %
    %   See also motjvie.mieEfficiencies.
    motjvie.internal.given(nargin, 'permittivity', 'mode');
    option = motjvie.internal.options(varargin, 'Order', 1, 'Index', 1);
    [ka, q] = motjvie.internal.call('mie_pole', permittivity, mode, option.Order, option.Index);
end
