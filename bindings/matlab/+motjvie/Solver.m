classdef Solver < motjvie.Results
    % SOLVER A scenario on its way through time.
    %   solver = motjvie.Solver(scenario) lays the bodies on the grid and builds the kernels. The scenario may then be
    %   changed or deleted. After an error or Ctrl-C, a solver stands at its last whole step and can go on.
    %
    %   Its properties are Shape, TimeStep, Frequencies, ProbeCount, StepsTaken and Time.
    %
    %   Marching:
    %     step(count, 'Progress', @(fraction) ...)
    %     decayed = runUntilDecayed(level, 'MaxSteps', 1e6, 'Progress', @(fraction) ...)
    %     stepWithField(E), at the 3 x N points r = fieldPoints()
    %     setPermittivity(values), reset(), reset(scenario), saveCheckpoint(file), loadCheckpoint(file)
    %   The present state:
    %     J = current(), J = sampledCurrent(), E = field(), each 3 x U x V x W
    %     edges(quantity), saveNpy(quantity, file), for 'current', 'sampledCurrent' or 'field'
    %     voxels(property), for 'permittivity', 'fill' or 'material'
    %     statistics(), estimate(), warnings()
    %   Traces, named 'current', 'field', 'electricMoment', 'magneticMoment' or 'incident':
    %     [values, times] = trace(name, probe)
    %     fit = fitResonances(name, 'Probe', 1, 'Band', [0 Inf])
    %     [H, flags] = response(probe, frequencies, 'Tail', 'taper', 'Taper', 0.2)
    %   Running transforms, at Frequencies(index):
    %     [E, flags] = incidentSpectrum(index), [J, flags] = currentSpectrum(index)
    %     [F, flags] = farField(index, directions), [areas, flags] = radarCrossSection(index, directions)
    %     [areas, flags] = crossSections(), at all Frequencies
    %
    %   flags is a structure of reasons to doubt each frequency: weakPulse, stoppedEarly and timeVarying. A third
    %   output has those and all others: unbalanced, coarseGrid, longStep, materialFit and doubtfulSetup. Time goes as
    %   exp(-i omega t), so transforms have the opposite sign to fft.
    %
    %   See also motjvie.Scenario, motjvie.Fit.

    properties (Dependent, SetAccess = private)
        StepsTaken % The steps taken.
        Time % The time of the latest step, in seconds.
    end

    properties (Hidden)
        Sources = {} % The excitations that are function handles.
        Points = [] % The field points, once they were needed.
    end

    methods

        function obj = Solver(scenario)
            if nargin > 0
                obj.own(motjvie.internal.call('solver_create', scenario));
                obj.Sources = scenario.Sources;
            end
        end

        function count = get.StepsTaken(obj)
            count = obj.invoke('solver_get_steps_taken');
        end

        function seconds = get.Time(obj)
            seconds = obj.invoke('solver_get_time');
        end

        function step(obj, count, varargin)
            % STEP Take count steps, or one. The first gives J_1, tested at t = TimeStep.
            %   The option Progress is a function, which hears the fraction done several times a second.
            if nargin < 2
                count = 1;
            end
            option = motjvie.internal.options(varargin, 'Progress', []);
            obj.march(motjvie.internal.whole(count, 'the count', 0, flintmax()), [], option.Progress);
        end

        function decayed = runUntilDecayed(obj, level, varargin)
            % RUNUNTILDECAYED Step until the field's envelope is under level of its peak, and no pulse is yet to come.
            %   The result says whether that happened within the option MaxSteps, 1e6 by default. If it did not and
            %   the result is not taken, there is a warning. The option Progress is as for step.
            motjvie.internal.given(nargin - 1, 'level');
            option = motjvie.internal.options(varargin, 'MaxSteps', 1e6, 'Progress', []);
            most = motjvie.internal.whole(option.MaxSteps, 'MaxSteps', 0, flintmax());
            hasDecayed = obj.invoke('solver_run_until_decayed', level, 0) || obj.march(most, level, option.Progress);
            if nargout > 0
                decayed = hasDecayed;
            elseif ~hasDecayed
                warning('motjvie:notDecayed', 'the field has not decayed to %g in %d steps; raise MaxSteps', ...
                        level, most);
            end
        end

        function points = fieldPoints(obj)
            % FIELDPOINTS The 3 x N places at which the incident field is needed, in no promised order.
            if isempty(obj.Points)
                obj.Points = obj.invoke('solver_get_field_points');
            end
            points = obj.Points;
        end

        function stepWithField(obj, field)
            % STEPWITHFIELD Take one step with this incident field in V/m, which adds to the scenario's excitations.
            %   Give it at the time Time + TimeStep, as 3 x N for the fieldPoints, or as one vector for all.
            motjvie.internal.given(nargin - 1, 'field');
            obj.invoke('solver_step_with_field', obj.atPoints(field, 'the incident field') + obj.sourceField());
        end

        function setPermittivity(obj, values)
            % SETPERMITTIVITY Replace the permittivity above all poles, as U x V x W, from the next step on.
            %   The geometry stays: empty voxels must keep the background's value, and filled ones their response.
            %   Start from voxels('permittivity'), which also covers the voxels that a shape only grazes.
            motjvie.internal.given(nargin - 1, 'values');
            obj.invoke('solver_set_permittivity', motjvie.internal.onGrid(values, obj.Shape, 'the permittivity'));
        end

        function reset(obj, scenario)
            % RESET Return to t = 0 and to the permittivity as created, keeping the kernels.
            %   reset(scenario) also replaces the excitations by that scenario's, and takes nothing else from it.
            if nargin < 2
                obj.invoke('solver_reset');
            else
                obj.invoke('solver_reset', scenario);
                obj.Sources = scenario.Sources;
            end
            obj.reportWarnings();
        end

        function loadCheckpoint(obj, file)
            % LOADCHECKPOINT Go on from a checkpoint of the same scenario.
            %   Function handles and plugins are neither stored nor compared.
            motjvie.internal.given(nargin - 1, 'file');
            obj.invoke('solver_load_checkpoint', file);
            obj.reportWarnings();
        end

        function values = current(obj)
            % CURRENT J_n in C/m^2, as 3 x U x V x W. It lies half a step ahead of the present.
            values = reshape(obj.invoke('solver_get_current'), [3, obj.Shape]);
        end

        function values = sampledCurrent(obj)
            % SAMPLEDCURRENT J at the present time, (J_n + J_{n-1}) / 2, as 3 x U x V x W.
            values = reshape(obj.invoke('solver_get_sampled_current'), [3, obj.Shape]);
        end

        function values = field(obj)
            % FIELD E at the present time in V/m, as 3 x U x V x W. It is zero where there is no matter.
            values = reshape(obj.invoke('solver_get_field'), [3, obj.Shape]);
        end

        function values = edges(obj, quantity)
            % EDGES The staggered scheme's 'current', 'sampledCurrent' or 'field', as 3 x (U+1) x (V+1) x (W+1).
            %   The values lie on the edges that leave each node along +x, +y and +z.
            motjvie.internal.given(nargin - 1, 'quantity');
            values = reshape(obj.invoke('solver_get_edges', quantity), [3, obj.Shape + 1]);
        end

        function values = voxels(obj, property)
            % VOXELS What the solver made of the bodies: 'permittivity', 'fill' or 'material', as U x V x W.
            %   The material is 0 in an empty voxel, and -1 where it comes from the permittivity array.
            motjvie.internal.given(nargin - 1, 'property');
            values = reshape(obj.invoke('solver_get_voxels', property), obj.Shape);
        end

        function values = statistics(obj)
            % STATISTICS A structure of counts and times since the solver was created or reset.
            values = obj.invoke('solver_get_statistics');
        end

        function cost = estimate(obj)
            % ESTIMATE Like a scenario's estimate, for the plan in use.
            cost = obj.invoke('solver_get_estimate');
        end

    end

    methods (Hidden)

        function readProperties(obj)
            obj.Shape = obj.invoke('solver_get_shape');
            obj.ProbeCount = obj.invoke('solver_get_probe_count');
            obj.TimeStep = obj.invoke('solver_get_time_step');
            obj.Frequencies = obj.invoke('solver_get_frequencies');
            obj.reportWarnings();
        end

        function decayed = march(obj, most, level, progress)
            % Ctrl-C acts between calls of the MEX file, so each batch is sized to last about a tenth of a second.
            if ~isempty(progress) && ~isa(progress, 'function_handle')
                motjvie.internal.refuse('Progress must be a function handle, not %s', class(progress));
            end
            [taken, batch, decayed] = deal(0, 1, false);
            while taken < most && ~decayed
                batch = min(batch, most - taken);
                started = tic();
                decayed = obj.takeBatch(batch, level);
                taken = taken + batch;
                % Steps before the pulse arrives are far cheaper than later ones, so the size is capped.
                batch = max(1, floor(min([2 * batch, 0.1 * batch / toc(started), 256])));
                if ~isempty(progress)
                    fraction = taken / most;
                    if ~isempty(level)
                        state = obj.statistics();
                        fraction = min(1, max(fraction, log(state.decay) / log(double(level))));
                    end
                    progress(fraction);
                end
            end
            % Marching only adds warnings, and reading them all would cost more than a small step.
            if obj.invoke('solver_get_warning_count') > numel(obj.Reported)
                obj.reportWarnings();
            end
        end

        function decayed = takeBatch(obj, count, level)
            decayed = false;
            if ~isempty(obj.Sources)
                while count > 0 && ~decayed
                    obj.invoke('solver_step_with_field', obj.sourceField());
                    decayed = ~isempty(level) && obj.invoke('solver_run_until_decayed', level, 0);
                    count = count - 1;
                end
            elseif isempty(level)
                obj.invoke('solver_step', count);
            else
                decayed = obj.invoke('solver_run_until_decayed', level, count);
            end
        end

        function field = sourceField(obj)
            % The sum of the function handles at the next step.
            field = 0;
            for i = 1:numel(obj.Sources)
                source = obj.Sources{i};
                value = source((obj.StepsTaken + 1) * obj.TimeStep, obj.fieldPoints());
                field = field + obj.atPoints(value, 'an excitation''s field');
            end
        end

        function field = atPoints(obj, field, name)
            field = motjvie.internal.numeric(field, name);
            count = size(obj.fieldPoints(), 2);
            if numel(field) == 3
                field = repmat(field(:), 1, count);
            elseif ~isequal(size(field), [3, count])
                motjvie.internal.refuse('%s has the size %s; it must be [3 %d], or one vector', ...
                                        name, mat2str(size(field)), count);
            end
        end

    end
end
