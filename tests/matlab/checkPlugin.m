function checkPlugin()
    % Each part of plugin.c against its equal in .m code.
    plugin = motjvie.Plugin(fullfile(pwd(), 'plugin.so'));
    assert(strcmp(plugin.Name, 'ramp'));
    scenario = blockScenario();
    assertRaises(@() scenario.addExcitation(plugin), 'plugin', ''''' is not a number');
    assertRaises(@() scenario.setFilter(plugin, 0.1), 'invalidArgument', 'text');
    scenario.setIntegrator(plugin, '7');
    assertRaises(@() motjvie.Solver(scenario), 'plugin', 'no elements for 7');
    scenario.setIntegrator('exact');
    scenario.addExcitation(plugin, '2.5');
    scenario.setFilter(plugin, '0.1');
    delete(plugin);
    assertRaises(@() scenario.addExcitation(plugin, '1'), 'invalidHandle', 'motjvie.Plugin');

    equal = blockScenario();
    equal.addExcitation(@(t, r) [0 0 2.5 * t * motjvie.c0()]);
    equal.setFilter([1 -1], 0.1);
    assertClose(currentAfter(scenario, 20), currentAfter(equal, 20), 1e-10);
end
