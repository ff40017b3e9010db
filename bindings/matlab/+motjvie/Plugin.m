classdef Plugin < motjvie.Handle
    % PLUGIN A shared library with an excitation, a filter or an integrator.
    %   plugin = motjvie.Plugin(file) loads that file; no other folder is searched. It runs with all the rights of
    %   MATLAB, and is never unloaded. Give it to a scenario's addExcitation, setFilter or setIntegrator, which go on
    %   working after it is deleted.
    %
    %   See also motjvie.Scenario.

    properties (SetAccess = private)
        Name % The name that the plugin gives itself.
    end

    methods

        function obj = Plugin(file)
            if nargin > 0
                obj.own(motjvie.internal.call('plugin_load', file));
                obj.Name = obj.invoke('plugin_get_name');
            end
        end

    end
end
