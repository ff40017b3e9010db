function efficiencies = mieEfficiencies(permittivity, ka)
    % MIEEFFICIENCIES A sphere's cross sections over pi a^2, by the Mie series.
    %   efficiencies = motjvie.mieEfficiencies(permittivity, ka) is a structure of extinction, scattering, absorption
    %   and backscatter, each of the size of ka, the background's wavenumber times the radius. The permittivity is
    %   relative to the background, and loss makes its imaginary part positive.
    %
    %   See also motjvie.mieBistatic, motjvie.mieInternalField, motjvie.miePole.
    motjvie.internal.given(nargin, 'permittivity', 'ka');
    rows = motjvie.internal.callMie('mie_efficiencies', permittivity, ka);
    row = @(i) reshape(rows(i, :), size(ka));
    efficiencies = struct('extinction', row(1), 'scattering', row(2), 'absorption', row(3), 'backscatter', row(4));
end
