classdef StudyResults < motjvie.StudyResultsBase
    % STUDYRESULTS What a study found. Sources, maps, resonances and their members count from 1.
    %   Each of these returns a structure:
    %     summary(), resonances(), spectrum(source), map(map)
    %     pattern(resonance, member), modeFarField(resonance, member, directions)
    %   write(folder, start) saves all results as the command does; start is 'fresh' or 'overwrite'.
    %   list = warnings() gives the warnings, each of which was also raised once.
    %
    %   See also motjvie.Study.

    methods

        function list = warnings(obj)
            % WARNINGS The reasons to doubt the results, as a structure array of identifier and message.
            list = motjvie.internal.readWarnings(obj, 'study_results');
        end

    end

    methods (Hidden)

        function readProperties(obj)
            list = obj.warnings();
            for i = 1:numel(list)
                warning(list(i).identifier, '%s', list(i).message);
            end
        end

    end
end
