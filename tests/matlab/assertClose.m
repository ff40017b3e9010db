function assertClose(found, expected, share)
    % Fails unless the sizes match, and the values do to this share of the largest, which may not be zero.
    assert(isequal(size(found), size(expected)), 'the size is %s', mat2str(size(found)));
    misfit = abs(found(:) - expected(:)) / max(abs(expected(:)));
    assert(~isempty(misfit) && all(misfit <= share), 'the misfit is %g, above %g', max(misfit), share);
end
