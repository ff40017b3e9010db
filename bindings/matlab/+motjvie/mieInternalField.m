function field = mieInternalField(permittivity, ka, points)
    % MIEINTERNALFIELD The field inside a sphere that is lit by E = x exp(ikz).
    %   field = motjvie.mieInternalField(permittivity, ka, points) is complex 3 x N for 3 x N points, which are in
    %   radii from the centre.
    %
    %   See also motjvie.mieEfficiencies.
    motjvie.internal.given(nargin, 'permittivity', 'ka', 'points');
    pairs = motjvie.internal.callMie('mie_internal_field', permittivity, ka, points);
    field = motjvie.internal.fromPairs(pairs, [3, numel(points) / 3]);
end
