classdef (Hidden) ScenarioBase < motjvie.Handle
    % Generated from the C headers by bindings/generator; `make headers` rewrites it.

    % The library cannot be asked for these, so each keeps the last value that it accepted.
    properties (Transient)
        % Moves the grid's corner.
        Origin = [0 0 0]
        % The permittivity around the body; 1 by default. No other may lie below it.
        Background = 1
        % Chooses a scheme ('galerkin', 'staggered').
        Scheme = 'galerkin'
        % The residual at which a step's solve stops, relative to its right-hand side, or to 1e-6 of the largest one so
        % far if that is more; 1e-10 by default.
        Tolerance = 1e-10
        % The iterations after which a step's solve fails; 2000 by default.
        MaxIterations = 2000
        % The most threads to use, or 0, the default, for all that are available. Small grids use fewer.
        Threads = 0
        % The most bytes that a solver may take, or 0, the default, for what the machine allows.
        MemoryLimit = 0
        % Keeps a running Fourier transform of the whole current at these frequencies, for far fields and cross
        % sections. Each takes about 48 bytes per voxel.
        Frequencies = []
        % Whether to record the body's dipole moments at every step. By default they are not recorded.
        RecordMoments = false
    end

    properties (Hidden, Transient)
        Settings = {'Origin', 'Background', 'Scheme', 'Tolerance', 'MaxIterations', 'Threads', 'MemoryLimit', ...
                    'Frequencies', 'RecordMoments'}
    end

    methods

        function set.Origin(obj, value)
            obj.invoke('scenario_set_origin', value);
            obj.Origin = double(value(:)');
        end

        function set.Background(obj, value)
            obj.invoke('scenario_set_background', value);
            obj.Background = double(value);
        end

        function set.Scheme(obj, value)
            obj.invoke('scenario_set_scheme', value);
            obj.Scheme = lower(char(value));
        end

        function result = paperDelta(obj)
            % PAPERDELTA The paper's rule for a filter's strength: 1e-7 times the number of voxels.
            result = obj.invoke('scenario_get_paper_delta');
        end

        function set.Tolerance(obj, value)
            obj.invoke('scenario_set_tolerance', value);
            obj.Tolerance = double(value);
        end

        function set.MaxIterations(obj, value)
            obj.invoke('scenario_set_max_iterations', value);
            obj.MaxIterations = double(value);
        end

        function set.Threads(obj, value)
            obj.invoke('scenario_set_threads', value);
            obj.Threads = double(value);
        end

        function set.MemoryLimit(obj, value)
            obj.invoke('scenario_set_memory_limit', value);
            obj.MemoryLimit = double(value);
        end

        function result = addProbe(obj, point)
            % ADDPROBE Records J and E at a point in the body at every step.
            motjvie.internal.given(nargin - 1, 'point');
            result = obj.invoke('scenario_add_probe', point);
        end

        function result = addScatteredProbe(obj, point)
            % ADDSCATTEREDPROBE Records the scattered field at a point outside the body, on the grid or beyond it. It is
            %   numbered with the other probes.
            motjvie.internal.given(nargin - 1, 'point');
            result = obj.invoke('scenario_add_scattered_probe', point);
        end

        function set.Frequencies(obj, value)
            obj.invoke('scenario_set_frequencies', value);
            obj.Frequencies = double(value(:)');
        end

        function set.RecordMoments(obj, value)
            obj.invoke('scenario_set_record_moments', value);
            obj.RecordMoments = logical(value);
        end

        function setMaterialName(obj, material, name)
            % SETMATERIALNAME The name by which warnings call a material.
            motjvie.internal.given(nargin - 1, 'material', 'name');
            obj.invoke('scenario_set_material_name', material, name);
        end

        function addDebyePole(obj, material, strength, relaxationTime)
            % ADDDEBYEPOLE Adds strength / (1 - i omega relaxation_time) to a material's permittivity.
            motjvie.internal.given(nargin - 1, 'material', 'strength', 'relaxationTime');
            obj.invoke('scenario_add_debye_pole', material, strength, relaxationTime);
        end

        function addLorentzPole(obj, material, strength, frequency, damping)
            % ADDLORENTZPOLE Adds strength * frequency^2 / (frequency^2 - f^2 - i f damping), all in Hz.
            motjvie.internal.given(nargin - 1, 'material', 'strength', 'frequency', 'damping');
            obj.invoke('scenario_add_lorentz_pole', material, strength, frequency, damping);
        end

        function addDrudePole(obj, material, plasmaFrequency, damping)
            % ADDDRUDEPOLE Adds -plasma_frequency^2 / (f^2 + i f damping), all in Hz.
            motjvie.internal.given(nargin - 1, 'material', 'plasmaFrequency', 'damping');
            obj.invoke('scenario_add_drude_pole', material, plasmaFrequency, damping);
        end

        function addSphere(obj, centre, radius, material)
            % ADDSPHERE Fills a sphere with a material. Every shape covers both arrays and all earlier shapes, and
            %   material 0 cuts a hole.
            motjvie.internal.given(nargin - 1, 'centre', 'radius', 'material');
            obj.invoke('scenario_add_sphere', centre, radius, material);
        end

        function addEllipsoid(obj, centre, semiAxes, material)
            % ADDELLIPSOID Fills an ellipsoid whose axes lie along the grid's.
            motjvie.internal.given(nargin - 1, 'centre', 'semiAxes', 'material');
            obj.invoke('scenario_add_ellipsoid', centre, semiAxes, material);
        end

        function addBox(obj, centre, size, material)
            % ADDBOX Fills a box with these full lengths along the grid's axes.
            motjvie.internal.given(nargin - 1, 'centre', 'size', 'material');
            obj.invoke('scenario_add_box', centre, size, material);
        end

        function addCylinder(obj, centre, axis, radius, length, material)
            % ADDCYLINDER Fills a cylinder with this full length along an axis of any direction.
            motjvie.internal.given(nargin - 1, 'centre', 'axis', 'radius', 'length', 'material');
            obj.invoke('scenario_add_cylinder', centre, axis, radius, length, material);
        end

    end
end
