% The resonances of a ceramic puck between 4 and 8 GHz. The library chooses the grids.
device = motjvie.Scenario.createWithoutGrid();
device.addCylinder([0 0 0], [0 0 1], 5.25e-3, 4.6e-3, device.addMaterial(38));

study = motjvie.Study(device, [4e9 8e9], 'Accuracy', 0.01);
results = study.run();

modes = results.resonances();
for i = 1:numel(modes.frequency)
    fprintf('%.3f GHz, Q %.1f (%s)\n', modes.frequency(i) / 1e9, modes.q(i), modes.character{i});
end
