classdef (Hidden) JobBase < motjvie.Handle
    % Generated from the C headers by bindings/generator; `make headers` rewrites it.

    % The library cannot be asked for these, so each keeps the last value that was set here.
    properties (Transient)
        % Replaces the file's number of threads. 0 stands for all that are available.
        Threads
    end

    properties (Hidden, Transient)
        Settings = {'Threads'}
    end

    methods

        function result = scenario(obj)
            % SCENARIO A copy of the file's scenario, for a solver that you step yourself. For a study it is the device.
            id = obj.invoke('job_get_scenario');
            result = motjvie.Scenario();
            result.own(id);
        end

        function result = study(obj)
            % STUDY A copy of the file's study, if it describes one.
            id = obj.invoke('job_get_study');
            result = motjvie.Study();
            result.own(id);
        end

        function result = steps(obj)
            % STEPS The most steps that the file asks for, or 0 for a study.
            result = obj.invoke('job_get_steps');
        end

        function set.Threads(obj, value)
            obj.invoke('job_set_threads', value);
            obj.Threads = double(value);
        end

        function result = plan(obj)
            % PLAN Checks what it can without solving. The report describes the body and the run's memory and time, and
            %   the picture is an SVG file's text with three cuts through the body.
            id = obj.invoke('job_plan');
            result = motjvie.internal.toStruct(id);
        end

        function result = runInBackground(obj, folder, start)
            % RUNINBACKGROUND Starts such a run on a thread of its own, and returns at once. The task takes the place of
            %   the progress callback.
            motjvie.internal.given(nargin - 1, 'folder', 'start');
            id = obj.invoke('job_run_in_background', folder, start);
            result = motjvie.Task();
            result.own(id);
        end

        function result = json(obj)
            % JSON The file's tables as JSON, for programs that rebuild the scenario from them. Its layout mirrors the
            %   tables and keys that the file has, without defaults. Text that reads as a quantity becomes an object
            %   with that text, its value in si units, and whether it is_length.
            result = obj.invoke('job_get_json');
        end

    end

    methods (Static)

        function result = load(path)
            % LOAD Reads a scenario file that uses no plugin.
            motjvie.internal.given(nargin, 'path');
            id = motjvie.internal.call('job_load', path);
            result = motjvie.Job();
            result.own(id);
        end

        function result = parse(toml, folder)
            % PARSE Reads the text of a scenario file. The paths in it count from folder.
            motjvie.internal.given(nargin, 'toml', 'folder');
            id = motjvie.internal.call('job_parse', toml, folder);
            result = motjvie.Job();
            result.own(id);
        end

    end
end
