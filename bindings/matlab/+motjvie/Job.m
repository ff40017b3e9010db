classdef Job < motjvie.JobBase
    % JOB A scenario file that was read and checked.
    %   job = motjvie.Job.load(file) reads one, and job = motjvie.Job.parse(text, folder) reads its text.
    %
    %     scenario = scenario(), count = steps()   for a motjvie.Solver that you step yourself
    %     study = study()                          if the file describes one
    %     cost = plan()
    %     outcome = run(folder, 'Start', 'fresh', 'Progress', @(fraction) ..., 'StopWhen', @(fraction) ...)
    %     task = runInBackground(folder, start)
    %
    %   See also motjvie.Study, motjvie.Solver.

    methods

        function outcome = run(obj, folder, varargin)
            % RUN Solve, write the results to a folder as the command does, and return the report and the warnings.
            %   The option Start is 'fresh', 'overwrite' or 'resume'. Progress and StopWhen are as for a study. A
            %   march that is stopped leaves its checkpoint, and raises the error motjvie:cancelled.
            motjvie.internal.given(nargin - 1, 'folder');
            option = motjvie.internal.options(varargin, 'Start', 'fresh', 'Progress', [], 'StopWhen', []);
            task = obj.runInBackground(folder, option.Start);
            task.follow(option);
            outcome = task.finishJob();
            for i = 1:numel(outcome.warnings)
                warning('motjvie:job', '%s', outcome.warnings{i});
            end
        end

    end
end
