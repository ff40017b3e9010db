function areas = mieBistatic(permittivity, ka, directions)
    % MIEBISTATIC A sphere's radar cross section over pi a^2, when lit by E = x exp(ikz).
    %   areas = motjvie.mieBistatic(permittivity, ka, directions) is 1 x N for 3 x N directions.
    %
    %   See also motjvie.mieEfficiencies.
    motjvie.internal.given(nargin, 'permittivity', 'ka', 'directions');
    areas = motjvie.internal.callMie('mie_bistatic', permittivity, ka, directions);
end
