function flags = runFlags(doubts)
    % The doubts about the run itself. Programs compare this structure as a whole, so it must gain no fields.
    flags = struct('weakPulse', doubts.weakPulse, 'stoppedEarly', doubts.stoppedEarly, ...
                   'timeVarying', doubts.timeVarying);
end
