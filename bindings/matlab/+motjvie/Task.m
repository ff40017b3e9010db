classdef Task < motjvie.TaskBase
    % TASK A run that goes on in the background, from the runInBackground of a study or a job.
    %   finished = wait(seconds), done = fraction(), stop()
    %   results = finishStudy(), or outcome = finishJob(), which wait for the end
    %
    %   Deleting the task stops the run.
    %
    %   See also motjvie.Study, motjvie.Job.

    methods (Hidden)

        function follow(obj, option)
            % Waits in short calls of the MEX file, between which Ctrl-C and the user's functions can act.
            for name = {'Progress', 'StopWhen'}
                value = option.(name{1});
                if ~isempty(value) && ~isa(value, 'function_handle')
                    motjvie.internal.refuse('%s must be a function handle, not %s', name{1}, class(value));
                end
            end
            finished = false;
            while ~finished
                if ~isempty(option.StopWhen) && option.StopWhen(obj.fraction())
                    obj.stop();
                end
                finished = obj.wait(0.1);
                if ~isempty(option.Progress)
                    option.Progress(obj.fraction());
                end
            end
        end

    end
end
