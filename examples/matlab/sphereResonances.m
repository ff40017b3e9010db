% The two lowest resonances of a sphere of permittivity 100, beside those of the Mie series.
% Build the package once with motjvie.build, and put its folder on the path.

permittivity = 100;
radius = 0.1;
across = 16;

% A grid about the origin, with a voxel to spare around the sphere.
c = motjvie.c0();
h = 2 * radius / across;
scenario = motjvie.Scenario((across + 2) * [1 1 1], h, 'Origin', -(radius + h) * [1 1 1], ...
                            'Scheme', 'staggered', 'TimeStep', 4 * h / c, 'RecordMoments', true);
ceramic = scenario.addMaterial(permittivity);
scenario.addSphere([0 0 0], radius, ceramic);
scenario.addPlaneWave([0 0 1], [1 0 0], 3 / c, 3.6 / c);
point = [0.3 0.2 0.4] * radius;
probe = scenario.addProbe(point);

% The sphere rings for hundreds of periods, but a fit needs only a few.
solver = motjvie.Solver(scenario);
solver.step(500);

hertzPerKa = c / (2 * pi * radius);
fprintf('%-10s %9s %9s %9s %9s\n', 'dipole', 'ka', 'Mie', 'Q', 'Mie');
for kind = {'magnetic', 'electric'}
    fit = solver.fitResonances([kind{1} 'Moment']);
    [~, strongest] = max(fit.Amplitude);
    [ka, q] = motjvie.miePole(permittivity, kind{1});
    fprintf('%-10s %9.5f %9.5f %9.1f %9.1f\n', kind{1}, fit.Frequency(strongest) / hertzPerKa, ka, fit.Q(strongest), q);
end

% The field at the probe, where the fitted resonances stand in for the rest of the ringing.
sizes = linspace(0.25, 0.47, 441);
response = solver.response(probe, sizes * hertzPerKa, 'Tail', 'fit');
exact = arrayfun(@(ka) norm(motjvie.mieInternalField(permittivity, ka, point / radius)), sizes);

figure();
semilogy(sizes, exact, '-', sizes, vecnorm(response), '--');
xlim(sizes([1 end]));
xlabel('ka');
ylabel('|E| / |E_{incident}|');
legend('Mie series', sprintf('%d voxels across', across), 'Location', 'northwest');
title(sprintf('The field inside a sphere of permittivity %g', permittivity));
