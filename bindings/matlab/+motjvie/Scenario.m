classdef Scenario < motjvie.ScenarioBase
    % SCENARIO The description of a simulation: a grid, its bodies, the incident field, and what to record.
    %   scenario = motjvie.Scenario(shape, voxelSize) is an empty grid of shape = [U V W] voxels, whose sides are one
    %   length or three. Units are SI, and permittivities are relative to vacuum.
    %   device = motjvie.Scenario.createWithoutGrid() makes one for a motjvie.Study, which chooses its own grids.
    %
    %   scenario = motjvie.Scenario(shape, voxelSize, Name, Value, ...) also sets these properties:
    %     Origin         the grid's corner; [0 0 0]
    %     Background     the permittivity around the body; 1
    %     TimeStep       in seconds; by default the time that a wave takes to cross a voxel's shortest side
    %     Scheme         'galerkin', or 'staggered', which is far more accurate at high contrast
    %     Tolerance      the relative residual of each step's solve; 1e-10
    %     MaxIterations  after which that solve fails; 2000
    %     Precision      'double', or 'single', which takes less memory and time
    %     MaterialBand   [lowest highest] in Hz, over which poles are fitted to measured materials
    %     Threads        the most to use; 0 for all
    %     MemoryLimit    in bytes; 0 for what the machine allows
    %     Plan           'auto', 'direct', 'spatial', 'timeHierarchy', 'spaceHierarchy', or far levels' first delays
    %     Frequencies    in Hz, of the running transforms behind far fields and cross sections; none
    %     RecordMoments  whether to record the body's dipole moments; false
    %
    %   Matter, where each array may also be the name of a .npy file:
    %     setPermittivity(values)
    %     material = addMaterial(permittivity, 'Conductivity', 0, 'Name', '')
    %     addDebyePole(material, strength, relaxationTime)
    %     addLorentzPole(material, strength, frequency, damping)
    %     addDrudePole(material, plasmaFrequency, damping)
    %     setMaterialNumbers(numbers)
    %     addSphere(centre, radius, material)
    %     addEllipsoid(centre, semiAxes, material)
    %     addBox(centre, lengths, material)
    %     addCylinder(centre, direction, radius, height, material)
    %     addDistanceField(distances, material)
    %     addCone(centre, axis, radii, length, material), addTorus(centre, axis, majorRadius, minorRadius, material)
    %     addPrism(corners, height, material), addVoxels(voxels)
    %     addMesh(vertices, triangles, material), with both 3 x N; loadMesh(file, unit, material)
    %     rotateShape(axis, angle, pivot), translateShape(offset), repeatShape(step, count)
    %     setGround(normal, position), where the normal is 'x', 'y' or 'z'; survey(points)
    %   Measured and lossy materials:
    %     material = loadMaterial(file), addIndexMaterial(n, k), addDiagonalMaterial(materials)
    %     material = addIndexTable(frequencies, indices), addPermittivityTable(frequencies, permittivities)
    %     addColeCole(material, strength, relaxationTime, alpha)
    %     setLossTangent(material, tangent), setDensity(material, density)
    %     evaluateMaterial(material, frequencies), fitMaterial(material, band, frequencies)
    %   Incident fields and probes:
    %     addPlaneWave(direction, polarization, width, delay, 'Amplitude', 1, 'Frequency', [], 'Phase', 0)
    %     addPulsedPlaneWave, addPulsedGaussianBeam, addPulsedElectricDipole, addPulsedMagneticDipole and
    %     addPulsedCurrentLoop take the arguments of a study's sources, and then (width, delay, frequency)
    %     addExcitation(@(t, r) E, 'EndTime', 0), addExcitation(plugin, parameters), clearExcitations()
    %     probe = addProbe(point), probe = addScatteredProbe(point)
    %   Regularisation and cost:
    %     setFilter(filter, delta), setFilter(plugin, parameters), delta = paperDelta()
    %     setIntegrator('exact'), setIntegrator('truncated', precision), setIntegrator(plugin, parameters)
    %     cost = estimate(), stability = analyseStability(order)
    %
    %   See also motjvie.Solver, motjvie.Plugin.

    properties (SetAccess = private)
        Shape % The voxels along x, y and z.
        VoxelSize % Their sides, in metres.
    end

    properties (Transient)
        Plan % How the history is summed. All plans give the same result to rounding.
    end

    properties (Dependent)
        TimeStep % In seconds, as set or by default.
    end

    properties (Hidden, Dependent)
        ProbeCount % The probes of both kinds.
    end

    properties (Hidden)
        Sources = {} % The excitations that are function handles.
    end

    methods

        function obj = Scenario(shape, voxelSize, varargin)
            if nargin == 0
                return
            end
            motjvie.internal.given(nargin, 'shape', 'voxelSize');
            voxelSize = motjvie.internal.numeric(voxelSize, 'the voxel size');
            if isscalar(voxelSize)
                voxelSize = repmat(voxelSize, 1, 3);
            end
            obj.own(motjvie.internal.call('scenario_create', shape, voxelSize));
            % A scenario from a file has other values, so the defaults are no initial values of the properties.
            defaults = {'Origin', [0 0 0], 'Background', 1, 'Scheme', 'galerkin', 'Tolerance', 1e-10, ...
                        'MaxIterations', 2000, 'Threads', 0, 'MemoryLimit', 0, 'Plan', 'auto', 'RecordMoments', false};
            obj.configure(defaults, [obj.Settings, {'Plan'}]);
            obj.configure(varargin, [obj.Settings, {'TimeStep', 'Plan'}]);
        end

        function count = get.ProbeCount(obj)
            count = obj.invoke('scenario_get_probe_count');
        end

        function set.TimeStep(obj, seconds)
            obj.invoke('scenario_set_time_step', seconds);
        end

        function seconds = get.TimeStep(obj)
            seconds = obj.invoke('scenario_get_time_step');
        end

        function set.Plan(obj, plan)
            if isnumeric(plan)
                obj.invoke('scenario_set_plan_splits', plan);
            else
                obj.invoke('scenario_set_plan', plan);
            end
            obj.Plan = plan;
        end

        function setPermittivity(obj, values)
            % SETPERMITTIVITY One permittivity for all voxels, a U x V x W array, or the name of a .npy file.
            %   Voxels that equal the background are empty.
            motjvie.internal.given(nargin - 1, 'values');
            if motjvie.internal.isText(values)
                obj.invoke('scenario_load_permittivity', values);
            else
                obj.invoke('scenario_set_permittivity', motjvie.internal.onGrid(values, obj.Shape, 'the permittivity'));
            end
        end

        function material = addMaterial(obj, permittivity, varargin)
            % ADDMATERIAL Declare a material by its permittivity above all poles. They count from 1.
            %   The options are Conductivity, in S/m, and the Name by which warnings call it.
            motjvie.internal.given(nargin - 1, 'permittivity');
            option = motjvie.internal.options(varargin, 'Conductivity', 0, 'Name', '');
            material = obj.invoke('scenario_add_material', permittivity, option.Conductivity, option.Name);
        end

        function setMaterialNumbers(obj, numbers)
            % SETMATERIALNUMBERS A declared material for each voxel, as a U x V x W array or the name of a .npy file.
            %   They cover the permittivity array, except where they are 0.
            motjvie.internal.given(nargin - 1, 'numbers');
            if motjvie.internal.isText(numbers)
                obj.invoke('scenario_load_material_numbers', numbers);
            else
                numbers = motjvie.internal.onGrid(numbers, obj.Shape, 'the array of material numbers');
                obj.invoke('scenario_set_material_numbers', numbers);
            end
        end

        function addDistanceField(obj, distances, material)
            % ADDDISTANCEFIELD Fill any body, given by its signed distance in metres, which is negative inside.
            %   Give a (U+1) x (V+1) x (W+1) array for the voxels' corners, or the name of a .npy file.
            motjvie.internal.given(nargin - 1, 'distances', 'material');
            if motjvie.internal.isText(distances)
                obj.invoke('scenario_load_distance_field', distances, material);
            else
                distances = motjvie.internal.onGrid(distances, obj.Shape + 1, 'the distance field');
                obj.invoke('scenario_add_distance_field', distances, material);
            end
        end

        function addPlaneWave(obj, direction, polarization, width, delay, varargin)
            % ADDPLANEWAVE Add E = Amplitude * polarization * exp(-(4 u / width)^2), u = t - delay - direction . r / c.
            %   Both vectors are normalised for you. The option Amplitude is 1 V/m by default. Frequency, in Hz, and
            %   Phase multiply the pulse by cos(2 pi Frequency u + Phase).
            motjvie.internal.given(nargin - 1, 'direction', 'polarization', 'width', 'delay');
            option = motjvie.internal.options(varargin, 'Amplitude', 1, 'Frequency', [], 'Phase', 0);
            pulse = {direction, polarization, option.Amplitude, width, delay};
            if ~isempty(option.Frequency)
                obj.invoke('scenario_add_carrier_plane_wave', pulse{:}, option.Frequency, option.Phase);
            elseif isequal(option.Phase, 0)
                obj.invoke('scenario_add_gaussian_plane_wave', pulse{:});
            else
                motjvie.internal.refuse('Phase belongs to a carrier; give its Frequency too');
            end
        end

        function addExcitation(obj, source, varargin)
            % ADDEXCITATION Add an incident field of your own.
            %   addExcitation(@(t, r) E) takes the field in V/m, as 3 x N or as one vector for all, at the time t and
            %   the 3 x N points r. It is called once per step. Before the option EndTime, in seconds, the run is not
            %   taken for decayed.
            %
            %   addExcitation(plugin, parameters) adds a new instance of a motjvie.Plugin's excitation.
            motjvie.internal.given(nargin - 1, 'source');
            if isa(source, 'function_handle')
                option = motjvie.internal.options(varargin, 'EndTime', 0);
                obj.invoke('scenario_add_end_time', option.EndTime);
                obj.Sources = [obj.Sources, {source}];
            elseif isa(source, 'motjvie.Plugin')
                obj.usePlugin('scenario_add_plugin_excitation', source, varargin{:});
            else
                motjvie.internal.refuse('the source must be a function handle or a Plugin, not %s', class(source));
            end
        end

        function clearExcitations(obj)
            % CLEAREXCITATIONS Remove all incident fields.
            obj.invoke('scenario_clear_excitations');
            obj.Sources = {};
        end

        function setFilter(obj, filter, varargin)
            % SETFILTER Replace the regularisation filter. Exact elements need none.
            %   setFilter(filter, delta) takes 'fir2', 'fir3', 'fir4' or a vector of taps, and their strength.
            %   setFilter(plugin, parameters) takes a motjvie.Plugin's filter, and setFilter('none') removes any.
            motjvie.internal.given(nargin - 1, 'filter');
            if isa(filter, 'motjvie.Plugin')
                obj.usePlugin('scenario_set_plugin_filter', filter, varargin{:});
            elseif nargin == 2 && strcmp(filter, 'none')
                obj.invoke('scenario_set_filter', filter, 0);
            elseif nargin ~= 3
                motjvie.internal.refuse('give (filter, delta), (plugin, parameters) or (''none'')');
            elseif isnumeric(filter)
                obj.invoke('scenario_set_filter_taps', filter, varargin{1});
            else
                obj.invoke('scenario_set_filter', filter, varargin{1});
            end
        end

        function setIntegrator(obj, integrator, varargin)
            % SETINTEGRATOR Choose the galerkin scheme's matrix elements.
            %   setIntegrator('exact') is the default. setIntegrator('truncated', precision) truncates them toward
            %   zero, as the paper does. setIntegrator(plugin, parameters) takes a motjvie.Plugin's.
            motjvie.internal.given(nargin - 1, 'integrator');
            if isa(integrator, 'motjvie.Plugin')
                obj.usePlugin('scenario_set_plugin_integrator', integrator, varargin{:});
            elseif nargin == 2 && strcmp(integrator, 'exact')
                obj.invoke('scenario_set_truncation', 0);
            elseif nargin == 3 && strcmp(integrator, 'truncated')
                obj.invoke('scenario_set_truncation', varargin{1});
            else
                motjvie.internal.refuse('give (''exact''), (''truncated'', precision) or (plugin, parameters)');
            end
        end

        function cost = estimate(obj)
            % ESTIMATE What a solver would take: a structure of its bytes, secondsPerStep, threads and levels.
            %   Each level has a kind, its first and last delays, the steps in its block, and its FFTs' paddedShape.
            cost = obj.invoke('scenario_estimate');
        end

        function stability = analyseStability(obj, order)
            % ANALYSESTABILITY The paper's stability analysis of the galerkin scheme, as a structure.
            %   It has the least eigenvalue of D_order and its uncertainty, for an order from 0 to lastOrder, the
            %   default. There a negative one means that the march will grow, unless fir3 has the restoringDelta.
            if nargin < 2
                order = -1;
            end
            [eigenvalue, uncertainty, delta, last] = obj.invoke('scenario_analyse_stability', order);
            stability = struct('eigenvalue', eigenvalue, 'uncertainty', uncertainty, 'restoringDelta', delta, ...
                               'lastOrder', last);
        end

    end

    methods (Hidden)

        function readProperties(obj)
            obj.Shape = obj.invoke('scenario_get_shape');
            obj.VoxelSize = obj.invoke('scenario_get_voxel_size');
        end

        function usePlugin(obj, command, plugin, varargin)
            if numel(varargin) > 1
                motjvie.internal.refuse('a plugin takes one text of parameters, not %d arguments', numel(varargin));
            end
            parameters = [varargin, {''}];
            obj.invoke(command, plugin, parameters{1});
        end

    end
end
