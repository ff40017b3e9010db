classdef (Hidden) TaskBase < motjvie.Handle
    % Generated from the C headers by bindings/generator; `make headers` rewrites it.

    methods

        function result = wait(obj, seconds)
            % WAIT Waits for the run to end, but for no longer than this, and tells whether it has ended.
            motjvie.internal.given(nargin - 1, 'seconds');
            result = obj.invoke('task_wait', seconds);
        end

        function result = fraction(obj)
            % FRACTION The fraction of the present stage that is done.
            result = obj.invoke('task_get_fraction');
        end

        function stop(obj)
            % STOP Asks the run to stop, as a progress callback would, and returns at once.
            obj.invoke('task_stop');
        end

        function result = finishJob(obj)
            % FINISHJOB Waits for a job's run to end, and gives its outcome or its error, once.
            id = obj.invoke('task_finish_job');
            result = motjvie.internal.toStruct(id);
        end

        function result = finishStudy(obj)
            % FINISHSTUDY Waits for a study's run to end, and gives its results or its error, once.
            id = obj.invoke('task_finish_study');
            result = motjvie.StudyResults();
            result.own(id);
        end

    end
end
